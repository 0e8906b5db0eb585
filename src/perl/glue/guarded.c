/* Operations that may run Perl code or die, and the guard through which Rust calls them. */

#include "glue.h"

#define OPERATION(name) void name(pTHX_ jx_job *job)

static void run_in_scope(pTHX_ void (*operation)(pTHX_ jx_job *), jx_job *job)
{
    dSP;
    ENTER;
    SAVETMPS;
    /* A stack of its own also keeps `last` and `goto` from leaving a callback. */
    PUSHSTACKi(PERLSI_MAGIC);
    operation(aTHX_ job);
    POPSTACK;
    FREETMPS;
    LEAVE;
}

/* Returns 0, or the code of a jump (die or exit) that it stopped short of Rust's frames.
 * Unlike an eval, it is invisible to $@, $^S and $SIG{__DIE__}. */
int jx_guard(jx_context *context, void (*operation)(pTHX_ jx_job *), jx_job *job)
{
    dCONTEXT;
    int jump;
    dJMPENV;
    JMPENV_PUSH(jump);
    if (!jump) {
        CATCH_SET(TRUE);
        run_in_scope(aTHX_ operation, job);
    }
    else
        context->mortals_at_jump = PL_tmps_ix;
    JMPENV_POP;
    return jump;
}

/* A plain scalar of our own with this value. Nothing leaks if fetching it dies. */
static SV *plain_copy(pTHX_ SV *value)
{
    SV *copy;
    if (SvTEMP(value) && SvREFCNT(value) == 1 && !SvREADONLY(value) && SvTYPE(value) < SVt_PVMG)
        return SvREFCNT_inc_simple_NN(value);
    SvGETMAGIC(value);
    copy = newSV(0);
    sv_setsv_flags(copy, value, SV_NOSTEAL | SV_COW_SHARED_HASH_KEYS | SV_COW_OTHER_PVS);
    return copy;
}

/* Leaves how many values came back, and the one value or an array of several. */
static void call(pTHX_ SV *code, I32 flags, jx_job *job)
{
    dSP;
    size_t index;
    SSize_t first = SP - PL_stack_base + 1;
    PUSHMARK(SP);
    EXTEND(SP, (SSize_t)job->argument_count);
    for (index = 0; index < job->argument_count; index++)
        PUSHs(job->arguments[index]);
    PUTBACK;
    job->number = call_sv(code, flags | (job->wants_list ? G_ARRAY : G_SCALAR));
    if (job->number == 1)
        job->result = plain_copy(aTHX_ PL_stack_base[first]);
    if (job->number > 1) {
        job->result = (SV *)newAV();
        for (index = 0; index < job->number; index++)
            av_push((AV *)job->result, plain_copy(aTHX_ PL_stack_base[first + index]));
    }
}

OPERATION(jx_call) { call(aTHX_ job->subject, 0, job); }

OPERATION(jx_call_named) { call(aTHX_ (SV *)get_cv(job->name, GV_ADD), 0, job); }

/* The subject is a stash. Leaves UV_MAX if it has no such method; AUTOLOAD does not count. */
OPERATION(jx_call_inherited)
{
    GV *method = gv_fetchmeth_pv((HV *)job->subject, job->name, 0, 0);
    job->number = UV_MAX;
    if (method && GvCV(method))
        call(aTHX_ (SV *)GvCV(method), 0, job);
}

/* Likewise, with a new reference to the one argument. */
OPERATION(jx_call_method_of)
{
    SV *reference = sv_2mortal(newRV_inc(job->arguments[0]));
    job->arguments = &reference;
    jx_call_inherited(aTHX_ job);
}

OPERATION(jx_find_stash) { job->result = SvREFCNT_inc((SV *)gv_stashsv(job->subject, 0)); }

OPERATION(jx_make_stash)
{
    if (!(job->result = SvREFCNT_inc((SV *)gv_stashsv(job->subject, GV_ADD))))
        Perl_croak(aTHX_ "cannot make a package of this name");
}

OPERATION(jx_is_derived) { job->number = sv_derived_from(job->subject, job->name); }

OPERATION(jx_fetch) { job->result = plain_copy(aTHX_ job->subject); }

OPERATION(jx_stringify)
{
    SV *string = sv_newmortal();
    sv_copypv(string, job->subject);
    job->result = SvREFCNT_inc_simple_NN(string);
}

OPERATION(jx_to_unsigned) { job->number = SvUV(job->subject); }

OPERATION(jx_to_truth) { job->number = SvTRUE(job->subject); }

OPERATION(jx_warn) { Perl_warn(aTHX_ "%s", job->name); }

/* Gives up the reference in `result`. */
OPERATION(jx_release)
{
    SV *doomed = job->result;
    job->result = NULL;
    SvREFCNT_dec(doomed);
}

OPERATION(jx_array_length) { job->number = av_len((AV *)job->subject) + 1; }

OPERATION(jx_array_element)
{
    SV **element = av_fetch((AV *)job->subject, job->number, 0);
    job->result = plain_copy(aTHX_ element ? *element : &PL_sv_undef);
}

/* The object of a hash that a program has tied. Its methods are called directly, which is much
 * cheaper than a magical scalar for each value. */
static SV *tie_of(pTHX_ SV *hash)
{
    MAGIC *tie = SvRMAGICAL(hash) ? mg_find(hash, PERL_MAGIC_tied) : NULL;
    if (!tie || tie->mg_virtual != &PL_vtbl_pack)
        return NULL;
    return sv_2mortal(tie->mg_obj ? SvREFCNT_inc_simple_NN(tie->mg_obj) : newRV_inc(hash));
}

/* Returns a new reference. The method may change its argument, so it gets the key in `scratch`. */
static SV *call_tie(pTHX_ SV *object, SV *method, SV *key, SV *scratch)
{
    dSP;
    PUSHMARK(SP);
    XPUSHs(object);
    if (key) {
        sv_setsv_flags(scratch, key, SV_NOSTEAL);
        XPUSHs(scratch);
    }
    PUTBACK;
    call_sv(method, G_SCALAR | G_METHOD_NAMED);
    return plain_copy(aTHX_ *PL_stack_sp--);
}

#define METHOD(name) sv_2mortal(newSVpvn_share(name, sizeof name - 1, 0))

OPERATION(jx_tied_value)
{
    SV *object = tie_of(aTHX_ job->subject), *key = job->arguments[0];
    job->result = object ? call_tie(aTHX_ object, METHOD("FETCH"), key, sv_newmortal()) : newSV(0);
}

/* Fetching in one go is faster, but a huge hash must not be held in memory. So the hash itself
 * stands in for all but its first values. */
static void tied_pairs(pTHX_ SV *hash, SV *object, AV *pairs)
{
    SV *next = METHOD("NEXTKEY"), *fetch = METHOD("FETCH"), *scratch = sv_newmortal();
    SV *key = call_tie(aTHX_ object, METHOD("FIRSTKEY"), NULL, NULL);
    SSize_t index, bytes_left = 64 * 1024;
    av_extend(pairs, 15);
    for (; SvOK(key); key = call_tie(aTHX_ object, next, key, scratch)) {
        av_push(pairs, key);
        av_push(pairs, SvREFCNT_inc_simple_NN(hash));
    }
    SvREFCNT_dec(key);
    for (index = 0; index < AvFILLp(pairs) && bytes_left > 0; index += 2) {
        SV *value = call_tie(aTHX_ object, fetch, AvARRAY(pairs)[index], scratch);
        av_store(pairs, index + 1, value);
        /* A reference could lead to any amount of data. */
        bytes_left -= SvPOKp(value) ? (SSize_t)SvCUR(value) + 64 : SvROK(value) ? 4096 : 64;
    }
}

/* Keys and values in turn. All keys come first, so that no callback can disturb the iterator. */
OPERATION(jx_hash_pairs)
{
    HV *hash = (HV *)job->subject;
    AV *pairs = (AV *)(job->result = (SV *)newAV());
    SV *object = tie_of(aTHX_ job->subject);
    HE *entry;
    hv_iterinit(hash);
    if (object) {
        tied_pairs(aTHX_ job->subject, object, pairs);
        return;
    }
    while ((entry = hv_iternext(hash))) {
        SV *value = hv_iterval(hash, entry);
        av_push(pairs, SvREFCNT_inc(hv_iterkeysv(entry)));
        av_push(pairs, SvREFCNT_inc(value ? value : &PL_sv_undef));
    }
}

/* Likewise, for the defined keys in the array that is the argument. */
OPERATION(jx_listed_pairs)
{
    AV *keys = (AV *)job->arguments[0], *pairs = (AV *)(job->result = (SV *)newAV());
    SSize_t index, length = av_len(keys) + 1;
    av_extend(pairs, 2 * length);
    for (index = 0; index < length; index++) {
        SV **slot = av_fetch(keys, index, 0);
        if (slot && SvOK(*slot)) {
            SV *key = SvREFCNT_inc_simple_NN(*slot);
            HE *entry;
            av_push(pairs, key);
            entry = hv_fetch_ent((HV *)job->subject, key, 0, 0);
            av_push(pairs, SvREFCNT_inc(entry ? HeVAL(entry) : &PL_sv_undef));
        }
    }
}

/* Makes a scalar that a program may have done anything to a plain, writable string. */
OPERATION(jx_make_editable)
{
    SV *text = job->subject;
    SvGETMAGIC(text);
    if (!SvOK(text))
        sv_setpvs(text, "");
    (void)SvPV_force_nomg_nolen(text);
}
