/* The work behind io.xs. A function that fails sets errno.
 *
 * Perl's layers lose bytes when the layer below them refuses some, and not all of them report it.
 * So while we write, a collector that takes everything lies over the lowest layer, and what it has
 * collected is written in a step of its own, which counts every byte. */

#include "perliol.h"

typedef IO *Handle;

#define FAIL_WITH(code) (errno = (code), -1)

static bool is_layer(PerlIO *layer, const char *name)
{
    return PerlIOBase(layer)->tab && strEQ(PerlIOBase(layer)->tab->name, name);
}

static PerlIO *lowest_layer(PerlIO *layer)
{
    while (PerlIOValid(PerlIONext(layer)))
        layer = PerlIONext(layer);
    return layer;
}

/* PerlIO_error asks only the top layer, which may not have noticed. */
static bool has_failed(pTHX_ PerlIO *layer)
{
    for (; PerlIOValid(layer); layer = PerlIONext(layer)) {
        if (PerlIO_error(layer)) {
            if (PerlIOBase(layer)->err)
                errno = PerlIOBase(layer)->err;
            return true;
        }
    }
    return false;
}

static bool is_regular_file(pTHX_ int descriptor)
{
    Stat_t status;
    return !PerlLIO_fstat(descriptor, &status) && S_ISREG(status.st_mode);
}

/* Whether a read of many bytes returns with those that are there. */
static bool never_waits_for_more(pTHX_ PerlIO *file)
{
    return is_layer(file, "unix") || (is_layer(file, "stdio") && is_regular_file(aTHX_ PerlIO_fileno(file)));
}

/* Reads what can be had with one wait, which Perl's read cannot do. Returns the count, or -1. */
static SSize_t read_available(pTHX_ IO *io, char *buffer, SSize_t most)
{
    SSize_t count, more;
    if (!PerlIOValid(IoIFP(io)) || most < 1)
        return FAIL_WITH(EBADF);
    PerlIO_clearerr(IoIFP(io));
    more = never_waits_for_more(aTHX_ IoIFP(io)) ? most : 1;
    errno = 0;
    count = PerlIO_read(IoIFP(io), buffer, more);
    if (!PerlIOValid(IoIFP(io)))
        return FAIL_WITH(EBADF);
    if (count < 1)
        return has_failed(aTHX_ IoIFP(io)) ? -1 : 0;

    more = PerlIO_fast_gets(IoIFP(io)) ? PerlIO_get_cnt(IoIFP(io)) : 0;
    if (more > most - count)
        more = most - count;
    more = more > 0 ? PerlIO_read(IoIFP(io), buffer + count, more) : 0;
    return more > 0 ? count + more : count;
}

typedef struct {
    struct _PerlIO base;
    SV *collected; /* NULL in a copy of the handle */
} collector;

static SSize_t collector_write(pTHX_ PerlIO *layer, const void *bytes, Size_t count)
{
    SV *collected = PerlIOSelf(layer, collector)->collected;
    if (!collected)
        return PerlIO_write(PerlIONext(layer), bytes, count);
    sv_catpvn(collected, (const char *)bytes, count);
    return count;
}

static IV collector_seek(pTHX_ PerlIO *layer, Off_t offset, int whence)
{
    return PerlIO_seek(PerlIONext(layer), offset, whence);
}

static Off_t collector_tell(pTHX_ PerlIO *layer)
{
    return PerlIO_tell(PerlIONext(layer));
}

static PERLIO_FUNCS_DECL(collector_layer) = {
    .fsize = sizeof(PerlIO_funcs),
    .name = "json_xs",
    .size = sizeof(collector),
    .kind = PERLIO_K_RAW,
    .Pushed = PerlIOBase_pushed,
    .Write = collector_write,
    .Seek = collector_seek,
    .Tell = collector_tell,
};

/* Removes the lowest collector, which is the newest. */
static void remove_collector(pTHX_ void *io)
{
    PerlIO *layer, *found = NULL;
    for (layer = IoOFP((IO *)io); PerlIOValid(layer); layer = PerlIONext(layer))
        if (PerlIOBase(layer)->tab == &collector_layer)
            found = layer;
    if (found)
        PerlIO_pop(aTHX_ found);
}

/* Until the next LEAVE, which a layer that dies brings about too. */
static void insert_collector(pTHX_ IO *io, SV *collected)
{
    PerlIO *layer = lowest_layer(IoOFP(io));
    U32 takes_characters = PerlIOBase(layer)->flags & PERLIO_F_UTF8;
    SAVEFREESV(SvREFCNT_inc((SV *)io));
    SAVEFREESV(SvREFCNT_inc(collected));
    PerlIO_push(aTHX_ layer, PERLIO_FUNCS_CAST(&collector_layer), NULL, NULL);
    SAVEDESTRUCTOR_X(remove_collector, io);
    PerlIOBase(layer)->flags |= takes_characters;
    PerlIOSelf(layer, collector)->collected = collected;
}

static bool is_writable(IO *io)
{
    return PerlIOValid(IoOFP(io)) && PerlIOBase(IoOFP(io))->flags & PERLIO_F_CANWRITE;
}

/* Passes bytes through the upper layers, and appends what comes out. Returns 0 or -1. A :via layer
 * may take a flush for the end of the text, so it gets one only if that is asked for. */
static int pass_layers(pTHX_ IO *io, const char *bytes, SSize_t length, SV *collected, bool flushes_all)
{
    PerlIO *layer;
    SSize_t count;
    bool is_well;
    if (!is_writable(io))
        return FAIL_WITH(EBADF);
    ENTER;
    insert_collector(aTHX_ io, collected);
    while (length > 0 && (count = PerlIO_write(IoOFP(io), bytes, length)) > 0) {
        bytes += count;
        length -= count;
    }
    is_well = length <= 0;
    for (layer = IoOFP(io); is_well && PerlIOValid(layer) && !is_layer(layer, "json_xs"); layer = PerlIONext(layer))
        is_well = (!flushes_all && is_layer(layer, "via")) || PerlIO_flush(layer) == 0;
    LEAVE;
    return has_failed(aTHX_ IoOFP(io)) || !is_well ? -1 : 0;
}

/* Gives bytes to the lowest layer. Returns how many it took, or -1. */
static SSize_t write_lowest(pTHX_ IO *io, const char *bytes, SSize_t length)
{
    PerlIO *layer;
    if (!is_writable(io))
        return FAIL_WITH(EBADF);
    layer = lowest_layer(IoOFP(io));
    if (!is_layer(layer, "unix") && !is_layer(layer, "stdio"))
        return PerlIO_write(layer, bytes, length);

    /* The C library, too, drops its buffer after a failed write. */
    return PerlIO_flush(layer) ? -1 : PerlLIO_write(PerlIO_fileno(layer), bytes, length);
}
