/* Where perl enters. Every method is one XSUB that hands over to Rust, and raises an exception
 * only after Rust has returned. */

#include "glue.h"
#include "XSUB.h"

#define MY_CXT_KEY "JSON::XS::_context"
typedef jx_context my_cxt_t;
START_MY_CXT

typedef IO *InputHandle;

#define JUMP_TO_EVAL 3

/* A new thread starts with its parent's context. CLONE replaces that while the parent still
 * lives, unless another module's CLONE has called us first. */
static jx_context *own_context(pTHX)
{
    dMY_CXT;
#ifdef MULTIPLICITY
    if (UNLIKELY(MY_CXT.perl != aTHX)) {
        MY_CXT_CLONE;
        jx_start_context(aTHX_ &MY_CXT);
        return &MY_CXT;
    }
#endif
    return &MY_CXT;
}

static void end_context(pTHX_ void *unused)
{
    jx_context *context = own_context(aTHX);
    void *state = context->state;
    PERL_UNUSED_ARG(unused);
    context->state = NULL;
    json_xs_free_state(state);
}

/* Frees what a failed method has left, before its destructors could overwrite the exception. */
static void free_mortals_above(pTHX_ SSize_t floor)
{
    OP *restart_op = PL_restartop;
    JMPENV *restart_env = PL_restartjmpenv;
    if (PL_tmps_ix <= floor)
        return;
    ENTER;
    SAVETMPS;
    save_scalar(PL_errgv);
    PL_restartop = NULL;
    PL_tmps_floor = floor;
    FREETMPS;
    LEAVE;
    PL_restartop = restart_op;
    PL_restartjmpenv = restart_env;
}

XS_INTERNAL(run_method)
{
    dXSARGS;
    SV *reply = NULL;
    SSize_t index, count, mortals = PL_tmps_ix;
    jx_context *context = own_context(aTHX);
    int want = GIMME_V - G_VOID;
    int outcome = json_xs_run(context, XSANY.any_i32, &ST(0), items, want, &reply);

    switch (outcome) {
    case JX_NOTHING:
        XSRETURN_EMPTY;
    case JX_ONE:
        ST(0) = sv_2mortal(reply);
        XSRETURN(1);
    case JX_LIST:
        count = av_len((AV *)sv_2mortal(reply)) + 1;
        XSprePUSH;
        EXTEND(SP, count);
        for (index = 0; index < count; index++)
            mPUSHs(av_shift((AV *)reply));
        XSRETURN(count);
    case JX_CROAK:
        free_mortals_above(aTHX_ mortals);
        croak_sv(sv_2mortal(reply));
    case JX_JUMP + JUMP_TO_EVAL:
        free_mortals_above(aTHX_ context->mortals_at_jump);
        /* FALLTHROUGH */
    default:
        JMPENV_JUMP(outcome - JX_JUMP);
    }
}

void jx_define(jx_context *context, const char *name, const char *prototype, bool is_lvalue, I32 method)
{
    dCONTEXT;
    CV *cv = newXS_flags(name, run_method, __FILE__, prototype, 0);
    XSANY.any_i32 = method;
    if (is_lvalue)
        CvLVALUE_on(cv);
}

/* A cdylib exports only Rust's symbols, so src/entry.rs has the real name. */
#define boot_JSON__XS jx_boot

MODULE = JSON::XS    PACKAGE = JSON::XS

PROTOTYPES: DISABLE

BOOT:
{
    MY_CXT_INIT;
    jx_start_context(aTHX_ &MY_CXT);
    call_atexit(end_context, NULL);
    json_xs_define_methods(&MY_CXT);
}

void
CLONE(...)
    CODE:
        PERL_UNUSED_VAR(items);
        own_context(aTHX);

# Keeps a referent for the life of the interpreter and its threads, where no program reaches it.

void
_keep(const char *name, SV *reference)
    CODE:
        if (!SvROK(reference))
            croak("%s is not a reference", name);
        hv_store(PL_modglobal, name, strlen(name), SvREFCNT_inc(SvRV(reference)), 0);

INCLUDE: io.xs
