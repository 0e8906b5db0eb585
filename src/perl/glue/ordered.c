/* What ordered.rs needs. Nothing here runs Perl code or dies. */

#include "glue.h"

static int postpone_tie(pTHX_ SV *hash, MAGIC *magic)
{
    MAGIC *tie = mg_find(hash, PERL_MAGIC_tied);
    PERL_UNUSED_ARG(magic);
    if (tie && tie->mg_obj && !PL_in_clean_all)
        sv_2mortal(SvREFCNT_inc_simple_NN(tie->mg_obj));
    return 0;
}

static MGVTBL postponement = {0, 0, 0, 0, postpone_tie};

SV *jx_new_tied_hash(jx_context *context, SV *object, bool is_freed_later)
{
    dCONTEXT;
    SV *hash = (SV *)newHV();
    sv_magicext(hash, object, PERL_MAGIC_tied, &PL_vtbl_pack, NULL, 0);
    if (is_freed_later)
        sv_magicext(hash, NULL, PERL_MAGIC_ext, &postponement, NULL, 0);
    return hash;
}

/* For a plain string, in a hash that is neither magical nor locked. */
SV *jx_find_value(jx_context *context, HV *hash, SV *key, HEK **stored_key)
{
    dCONTEXT;
    HE *entry = SvCUR(key) < I32_MAX ? hv_fetch_ent(hash, key, 0, 0) : NULL;
    if (!entry)
        return NULL;
    *stored_key = HeKEY_hek(entry);
    return HeVAL(entry);
}
