MODULE = JSON::XS    PACKAGE = JSON::XS::IO

# What lib/JSON/XS/IO needs of PerlIO, and Perl itself does not offer; io.h explains each.
# They return undef after an error.

SV *
read_available(Handle io, U16 most)
    PREINIT:
        SSize_t count;
    CODE:
        RETVAL = sv_2mortal(newSV(most + 1));
        count = read_available(aTHX_ io, SvPVX(RETVAL), most);
        if (count < 0)
            XSRETURN_UNDEF;
        SvPOK_on(RETVAL);
        SvCUR_set(RETVAL, count);
        *SvEND(RETVAL) = 0;
        SvREFCNT_inc(RETVAL);
    OUTPUT:
        RETVAL

bool
pass_layers(Handle io, SV *text, SV *collected, bool flushes_all)
    PREINIT:
        STRLEN length;
        const char *bytes;
    CODE:
        (void)SvPVbyte_force(collected, length);
        bytes = SvPVbyte(text, length);
        if (pass_layers(aTHX_ io, bytes, length, collected, flushes_all) < 0)
            XSRETURN_UNDEF;
        RETVAL = true;
    OUTPUT:
        RETVAL

# Cuts off what was written. Perl code could not: a signal's handler may die between its steps.

bool
write_lowest(Handle io, SV *text)
    PREINIT:
        STRLEN length;
        SSize_t count;
        const char *bytes;
    CODE:
        bytes = SvPVbyte_force(text, length);
        count = write_lowest(aTHX_ io, bytes, length);
        if (count < 1)
            XSRETURN_UNDEF;
        bytes = SvPVbyte_force(text, length);
        sv_chop(text, bytes + ((STRLEN)count < length ? (STRLEN)count : length));
        RETVAL = true;
    OUTPUT:
        RETVAL

bool
flush_lowest(Handle io)
    CODE:
        if (!is_writable(io) || PerlIO_flush(lowest_layer(IoOFP(io))))
            XSRETURN_UNDEF;
        RETVAL = true;
    OUTPUT:
        RETVAL

bool
is_regular_file(int descriptor)
    C_ARGS:
        aTHX_ descriptor
