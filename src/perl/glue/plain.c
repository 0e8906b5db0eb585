/* Perl's macros and functions that neither run Perl code nor die, for Rust to call directly.
 * Only running out of memory leaves them by a jump, and that ends the program. */

#include "glue.h"
#if defined(__linux__) || defined(__APPLE__)
#  include <pthread.h>
#endif

void jx_start_context(pTHX_ jx_context *context)
{
    Zero(context, 1, jx_context);
#ifdef MULTIPLICITY
    context->perl = aTHX;
#endif
#ifdef JX_INTERNALS
    context->free_heads = &PL_sv_root;
    context->head_count = &PL_sv_count;
    context->free_bodies = PL_body_roots;
#endif
    context->undef = &PL_sv_undef;
    context->yes = &PL_sv_yes;
    context->no = &PL_sv_no;
    context->placeholder = &PL_sv_placeholder;
}

void jx_mortalise(SV *value) { dTHX; sv_2mortal(value); }

/* For a scalar without magic that refers to nothing. */
void jx_free_plain(jx_context *context, SV *scalar) { dCONTEXT; SvREFCNT_dec_NN(scalar); }

SV *jx_kept(jx_context *context, const char *name)
{
    dCONTEXT;
    SV **kept = hv_fetch(PL_modglobal, name, strlen(name), 0);
    return kept ? SvREFCNT_inc(*kept) : NULL;
}

bool jx_is_loaded(jx_context *context, const char *file)
{
    dCONTEXT;
    HV *loaded = GvHVn(PL_incgv);
    return !SvMAGICAL(loaded) && hv_exists(loaded, file, strlen(file));
}

/* Whether this statement has touched tainted data since we last asked. */
bool jx_take_taint(jx_context *context)
{
    dCONTEXT;
    bool is_tainted = TAINT_get;
    TAINT_NOT;
    return is_tainted;
}

void jx_taint(jx_context *context, SV *value) { dCONTEXT; SvTAINTED_on(value); }

bool jx_has_stack_room(jx_context *context, bool if_unknown)
{
    char *here = (char *)&context;
    size_t size = 0;
    if (!context->stack_high) {
#if defined(__linux__)
        pthread_attr_t attributes;
        if (!pthread_getattr_np(pthread_self(), &attributes)) {
            pthread_attr_getstack(&attributes, (void **)&context->stack_low, &size);
            context->stack_high = context->stack_low + size;
            pthread_attr_destroy(&attributes);
        }
#elif defined(__APPLE__)
        context->stack_high = pthread_get_stackaddr_np(pthread_self());
        context->stack_low = context->stack_high - pthread_get_stacksize_np(pthread_self());
#endif
    }
    /* Coroutines run on stacks of their own. */
    if (here < context->stack_low || here > context->stack_high)
        return if_unknown;
    size = context->stack_high - context->stack_low;
    return (size_t)(here - context->stack_low) > (size < 256 * 1024 ? size / 2 : 128 * 1024);
}

/* Scalars */

SV *jx_new_of_type(jx_context *context, U32 type) { dCONTEXT; return newSV_type((svtype)type); }
SV *jx_new_signed(jx_context *context, IV value) { dCONTEXT; return newSViv(value); }
SV *jx_new_unsigned(jx_context *context, UV value) { dCONTEXT; return newSVuv(value); }
SV *jx_new_double(jx_context *context, double value) { dCONTEXT; return newSVnv(value); }
SV *jx_new_reference(jx_context *context, SV *referent) { dCONTEXT; return newRV_noinc(referent); }

SV *jx_new_string(jx_context *context, const char *bytes, size_t length, bool is_utf8)
{
    dCONTEXT;
    return newSVpvn_utf8(length ? bytes : "", length, is_utf8);
}

/* Copies what the scalar holds now, without its magic. */
SV *jx_copy(jx_context *context, SV *value)
{
    dCONTEXT;
    SV *copy = newSV(0);
    sv_setsv_flags(copy, value, SV_NOSTEAL | SV_COW_SHARED_HASH_KEYS | SV_COW_OTHER_PVS);
    return copy;
}

/* 1 or 0 for one of perl's own booleans, else -1. */
int jx_core_boolean(jx_context *context, SV *value)
{
    dCONTEXT;
#ifdef SvIsBOOL
    if (SvIsBOOL(value))
        return SvCUR(value) != 0;
#endif
    PERL_UNUSED_ARG(value);
    return -1;
}

/* Floats that are wider than a double */

SV *jx_parse_float(jx_context *context, const char *digits)
{
    dCONTEXT;
    dSAVE_ERRNO;
    NV value = Perl_strtod(digits, NULL);
    RESTORE_ERRNO;
    return newSVnv(value);
}

SV *jx_print_float(jx_context *context, SV *value, int digits)
{
    dCONTEXT;
    return Perl_newSVpvf(aTHX_ "%.*" NVef, digits - 1, SvNVX(value));
}

bool jx_are_floats_equal(SV *left, SV *right) { return SvNVX(left) == SvNVX(right); }

/* A finite value stays finite. */
double jx_float_to_double(SV *value)
{
    NV wide = SvNVX(value);
    return Perl_isinfnan(wide) ? wide : wide > DBL_MAX ? DBL_MAX : wide < -DBL_MAX ? -DBL_MAX : wide;
}

/* Strings. The scalar must be a plain, writable string. */

void jx_append(jx_context *context, SV *text, const char *bytes, size_t length)
{
    dCONTEXT;
    STRLEN needed = SvCUR(text) + length + 2;
    if (SvLEN(text) < needed) {
        SvOOK_off(text);
        SvGROW(text, needed + SvCUR(text));
    }
    sv_catpvn_nomg(text, bytes, length);
}

void jx_reserve(jx_context *context, SV *text, size_t capacity) { dCONTEXT; SvGROW(text, capacity); }

void jx_chop(jx_context *context, SV *text, size_t length)
{
    dCONTEXT;
    MAGIC *magic;
    STRLEN chopped;
    sv_chop(text, SvPVX(text) + length);
    SvOOK_offset(text, chopped);
    if (chopped > 1024 * 1024 && chopped > 4 * SvCUR(text)) {
        SvOOK_off(text);
        SvPV_shrink_to_cur(text);
    }
    /* What set magic would do for pos() and the cached length, without running any. */
    if (SvTYPE(text) >= SVt_PVMG && (magic = mg_find(text, PERL_MAGIC_regex_global)))
        magic->mg_len = -1;
    if (SvTYPE(text) >= SVt_PVMG)
        sv_unmagic(text, PERL_MAGIC_utf8);
}

void jx_shrink(jx_context *context, SV *text) { dCONTEXT; SvPV_shrink_to_cur(text); }

/* Overwrites a string, read-only or not, with as many bytes. */
void jx_overwrite(jx_context *context, SV *text, const char *bytes)
{
    dCONTEXT;
    U32 protection = SvFLAGS(text) & (SVf_READONLY | SVf_PROTECT);
    SvFLAGS(text) &= ~protection;
    sv_setpvn(text, bytes, SvCUR(text));
    SvUTF8_off(text);
    SvFLAGS(text) |= protection;
}

/* Containers. They must have no magic. */

SV *jx_new_array(jx_context *context, SV **elements, size_t count)
{
    dCONTEXT;
    AV *array = newAV();
    size_t index;
    if (count)
        av_extend(array, count - 1);
    for (index = 0; index < count; index++)
        av_store(array, index, elements[index]);
    return (SV *)array;
}

SV *jx_copy_hash(jx_context *context, HV *hash) { dCONTEXT; return (SV *)newHVhv(hash); }

/* Takes over the value, or deletes the key if there is none. An old value becomes mortal. */
void jx_hash_store(jx_context *context, HV *hash, SV *key, SV *value)
{
    dCONTEXT;
    hv_delete_ent(hash, key, 0, 0);
    if (value)
        hv_store_ent(hash, key, value, 0);
}

size_t jx_key_count(jx_context *context, HV *hash) { dCONTEXT; return HvUSEDKEYS(hash); }

/* What `table` holds under the first key of `hash`; and in `value`, what `hash` holds. */
SV *jx_look_up_first_key(jx_context *context, HV *table, HV *hash, SV **value)
{
    dCONTEXT;
    HE *entry;
    SV **found;
    hv_iterinit(hash);
    if (!(entry = hv_iternext(hash)))
        return NULL;
    hv_iterinit(hash);
    *value = HeVAL(entry);
    found = hv_fetch(table, HeKEY(entry), HeUTF8(entry) ? -HeKLEN(entry) : HeKLEN(entry), 0);
    return found ? *found : NULL;
}

/* Objects */

SV *jx_stash(jx_context *context, const char *name) { dCONTEXT; return SvREFCNT_inc((SV *)gv_stashpv(name, GV_ADD)); }

void jx_bless(jx_context *context, SV *reference, HV *stash) { dCONTEXT; sv_bless(reference, stash); }

const char *jx_stash_name(HV *stash, size_t *length, bool *is_utf8)
{
    *length = HvNAME(stash) ? HvNAMELEN(stash) : sizeof "__ANON__" - 1;
    *is_utf8 = HvNAME(stash) && HvNAMEUTF8(stash);
    return HvNAME(stash) ? HvNAME(stash) : "__ANON__";
}

static int postpone_tie(pTHX_ SV *hash, MAGIC *magic)
{
    MAGIC *tie = mg_find(hash, PERL_MAGIC_tied);
    PERL_UNUSED_ARG(magic);
    if (tie && tie->mg_obj && !PL_in_clean_all)
        sv_2mortal(SvREFCNT_inc_simple_NN(tie->mg_obj));
    return 0;
}

static MGVTBL postponement = {0, 0, 0, 0, postpone_tie};

void jx_tie(jx_context *context, SV *hash, SV *object, bool is_freed_later)
{
    dCONTEXT;
    sv_magic(hash, object, PERL_MAGIC_tied, NULL, 0);
    if (is_freed_later)
        sv_magicext(hash, NULL, PERL_MAGIC_ext, &postponement, NULL, 0);
}

/* The object of a hash that a program has tied, or undef if it is tied to itself. */
SV *jx_tied_object(jx_context *context, SV *hash)
{
    dCONTEXT;
    MAGIC *tie = SvRMAGICAL(hash) ? mg_find(hash, PERL_MAGIC_tied) : NULL;
    return !tie || tie->mg_virtual != &PL_vtbl_pack ? NULL : tie->mg_obj ? tie->mg_obj : &PL_sv_undef;
}

/* Appends " at FILE line N.\n" as croak would. */
SV *jx_locate_message(jx_context *context, SV *message) { dCONTEXT; return newSVsv(mess_sv(message, FALSE)); }

/* Attachments: slots for Perl values and a Rust payload, both freed and copied with a scalar. */

static int free_attachment(pTHX_ SV *owner, MAGIC *magic)
{
    PERL_UNUSED_CONTEXT;
    PERL_UNUSED_ARG(owner);
    json_xs_free_payload(magic->mg_ptr);
    return 0;
}

static int copy_attachment(pTHX_ MAGIC *magic, CLONE_PARAMS *parameters)
{
    PERL_UNUSED_CONTEXT;
    PERL_UNUSED_ARG(parameters);
    magic->mg_ptr = json_xs_copy_payload(magic->mg_ptr);
    return 0;
}

/* Without this, `local` would give the payload a second owner. */
static int localise_nothing(pTHX_ SV *owner, MAGIC *magic)
{
    PERL_UNUSED_CONTEXT;
    PERL_UNUSED_ARG(owner);
    PERL_UNUSED_ARG(magic);
    return 0;
}

static MGVTBL attachment = {0, 0, 0, 0, free_attachment, 0, copy_attachment, localise_nothing};

void jx_attach(jx_context *context, SV *owner, void *payload)
{
    dCONTEXT;
    SV *slots = (SV *)newAV();
    sv_magicext(owner, slots, PERL_MAGIC_ext, &attachment, payload, 0)->mg_flags |= MGf_DUP | MGf_LOCAL;
    SvREFCNT_dec(slots);
}

SV *jx_attachment(jx_context *context, SV *owner, void **payload)
{
    dCONTEXT;
    MAGIC *magic = SvTYPE(owner) >= SVt_PVMG ? mg_findext(owner, PERL_MAGIC_ext, &attachment) : NULL;
    if (!magic)
        return NULL;
    *payload = magic->mg_ptr;
    return magic->mg_obj;
}

/* Takes over the value, if there is one. An old value becomes mortal. */
void jx_set_slot(jx_context *context, AV *slots, size_t index, SV *value)
{
    dCONTEXT;
    av_delete(slots, index, 0);
    if (value)
        av_store(slots, index, value);
}

#ifdef JX_INTERNALS

HEK *jx_share_key(jx_context *context, const char *bytes, I32 length, bool is_utf8)
{
    dCONTEXT;
    U32 hash;
    PERL_HASH(hash, bytes, length);
    return Perl_share_hek(aTHX_ bytes, is_utf8 ? -length : length, hash);
}

void jx_unshare_key(HEK *key) { dTHX; Perl_unshare_hek(aTHX_ key); }

/* Perl's own way to do this is private, but it takes it when it needs an entry. */
void jx_refill_entries(jx_context *context)
{
    dCONTEXT;
    HV *hash = newHV();
    hv_stores(hash, "", newSV(0));
    SvREFCNT_dec(hash);
}

void jx_reset_iterator(jx_context *context, HV *hash) { dCONTEXT; hv_iterinit(hash); }

#endif
