# What lib/JSON/XS/IO needs of PerlIO, and Perl itself does not offer.

# The bytes that can be had with one wait, which Perl's read cannot do: empty at the end of the
# file, undef after an error.

SV *
_read_available(InputHandle io, IV most)
    PREINIT:
        int first;
        SSize_t more;
    CODE:
        PerlIO_clearerr(IoIFP(io));
        first = PerlIO_getc(IoIFP(io));
        if (!IoIFP(io) || (first == EOF && PerlIO_error(IoIFP(io))))
            XSRETURN_UNDEF;
        if (first == EOF)
            XSRETURN_PV("");
        more = PerlIO_get_cnt(IoIFP(io));
        more = more < 0 || most < 0 ? 0 : more > most ? most : more;
        RETVAL = newSVpvs("");
        SvGROW(RETVAL, (STRLEN)more + 2)[0] = (char)first;
        more = more ? PerlIO_read(IoIFP(io), SvPVX(RETVAL) + 1, more) : 0;
        SvCUR_set(RETVAL, more < 0 ? 1 : 1 + more);
        *SvEND(RETVAL) = 0;
    OUTPUT:
        RETVAL
