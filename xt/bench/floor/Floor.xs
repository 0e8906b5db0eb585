/* What perl alone makes JSON cost: building and freeing values, and visiting them. */

#define PERL_NO_GET_CONTEXT
#include "EXTERN.h"
#include "perl.h"
#include "XSUB.h"

/* Perl keeps its free hash entries in the body slot of the one type that has no body. */
#define FREE_ENTRIES PL_body_roots[SVt_NULL]

enum kind { UNDEF, INTEGER, FLOAT, STRING, BOOLEAN, ARRAY, HASH };

/* One value. A container comes after its members. */
typedef struct {
    enum kind kind;
    U32 flags;
    union { IV integer; NV number; STRLEN size; SV *boolean; } as;
} step;

/* Each part is the buffer of a scalar. Keys and booleans are borrowed from `data`. */
typedef struct { SV *steps, *keys, *text, *stack, *data; } tape;

#define APPEND(buffer, item) sv_catpvn(buffer, (const char *)&(item), sizeof(item))

static bool is_container(SV *value) { return SvROK(value) && !SvOBJECT(SvRV(value)); }

static void record(pTHX_ tape *onto, SV *value);

/* Sorted, because members built in bucket order would be unfairly cheap to free. */
static STRLEN record_hash(pTHX_ tape *onto, HV *hash)
{
    AV *names = (AV *)sv_2mortal((SV *)newAV());
    SSize_t i, size = hv_iterinit(hash);
    HE *entry;

    while ((entry = hv_iternext(hash)))
        av_push(names, newSVsv(hv_iterkeysv(entry)));
    if (size)
        sortsv(AvARRAY(names), size, Perl_sv_cmp);
    for (i = 0; i < size; i++)
        record(aTHX_ onto, HeVAL(hv_fetch_ent(hash, AvARRAY(names)[i], 0, 0)));
    for (i = 0; i < size; i++)
        APPEND(onto->keys, HeKEY_hek(hv_fetch_ent(hash, AvARRAY(names)[i], 0, 0)));
    return size;
}

static STRLEN record_array(pTHX_ tape *onto, AV *array)
{
    SSize_t i;
    for (i = 0; i <= AvFILLp(array); i++)
        record(aTHX_ onto, AvARRAY(array)[i]);
    return i;
}

static void record(pTHX_ tape *onto, SV *value)
{
    step next = { UNDEF, 0, { 0 } };

    if (is_container(value) && SvTYPE(SvRV(value)) == SVt_PVHV) {
        next.kind = HASH;
        next.as.size = record_hash(aTHX_ onto, (HV *)SvRV(value));
    } else if (is_container(value)) {
        next.kind = ARRAY;
        next.as.size = record_array(aTHX_ onto, (AV *)SvRV(value));
    } else if (SvROK(value)) {
        next.kind = BOOLEAN;
        next.as.boolean = SvRV(value);
    } else if (SvPOK(value)) {
        next.kind = STRING;
        next.flags = SvUTF8(value);
        next.as.size = SvCUR(value);
        sv_catpvn(onto->text, SvPVX(value), SvCUR(value) + 1);
    } else if (SvNOK(value)) {
        next.kind = FLOAT;
        next.as.number = SvNVX(value);
    } else if (SvIOK(value)) {
        next.kind = INTEGER;
        next.flags = SvIsUV(value);
        next.as.integer = SvIVX(value);
    }
    APPEND(onto->steps, next);
}

static inline SV *new_reference(pTHX_ SV *target)
{
    SV *value = newSV_type(SVt_IV);
    SvRV_set(value, target);
    SvROK_on(value);
    return value;
}

static inline SV *new_string(pTHX_ const char *text, STRLEN size)
{
    SV *value = newSV_type(SVt_PV);
    SvPV_set(value, (char *)memcpy(safemalloc(size + 1), text, size + 1));
    SvCUR_set(value, size);
    SvLEN_set(value, size + 1);
    SvPOK_on(value);
    return value;
}

static inline SV *new_array(pTHX_ SV **members, STRLEN size)
{
    AV *array = (AV *)newSV_type(SVt_PVAV);
    if (size) {
        Newx(AvALLOC(array), size, SV *);
        Copy(members, AvALLOC(array), size, SV *);
        AvARRAY(array) = AvALLOC(array);
        AvMAX(array) = AvFILLp(array) = size - 1;
    }
    return (SV *)array;
}

static inline void link_entry(pTHX_ HV *hash, HEK *key, SV *member)
{
    HE *entry = (HE *)FREE_ENTRIES;
    HE **bucket = &HvARRAY(hash)[HEK_HASH(key) & HvMAX(hash)];
    int key_flags = HEK_FLAGS(key) & (HVhek_UTF8 | HVhek_WASUTF8);

    /* An ordinary store makes perl allocate more entries. */
    if (!entry || key_flags) {
        hv_common(hash, NULL, HEK_KEY(key), HEK_LEN(key), key_flags, HV_FETCH_ISSTORE, member, HEK_HASH(key));
        return;
    }
    FREE_ENTRIES = HeNEXT(entry);
    HeKEY_hek(entry) = share_hek_hek(key);
    HeVAL(entry) = member;
    HeNEXT(entry) = *bucket;
    *bucket = entry;
    HvTOTALKEYS(hash)++;
}

static inline SV *new_hash(pTHX_ HEK **keys, SV **members, STRLEN size)
{
    HV *hash = (HV *)newSV_type(SVt_PVHV);
    STRLEN i, buckets = HvMAX(hash) + 1;

    if (size) {
        while (buckets < size)
            buckets *= 2;
        HvMAX(hash) = buckets - 1;
        Newx(HvARRAY(hash), buckets, HE *);
        Zero(HvARRAY(hash), buckets, HE *);
    }
    for (i = 0; i < size; i++)
        link_entry(aTHX_ hash, keys[i], members[i]);
    return (SV *)hash;
}

static SV *replay(pTHX_ const tape *from)
{
    const step *next = (const step *)SvPVX(from->steps), *end = (const step *)SvEND(from->steps);
    const char *text = SvPVX(from->text);
    HEK **keys = (HEK **)SvPVX(from->keys);
    SV **top = (SV **)SvPVX(from->stack);
    SV *value = NULL;

    for (; next < end; next++) {
        switch (next->kind) {
        case UNDEF:
            value = newSV_type(SVt_NULL);
            break;
        case INTEGER:
            value = newSV_type(SVt_IV);
            SvIV_set(value, next->as.integer);
            SvFLAGS(value) |= SVf_IOK | SVp_IOK;
            break;
        case FLOAT:
            value = newSV_type(SVt_NV);
            SvNV_set(value, next->as.number);
            SvFLAGS(value) |= SVf_NOK | SVp_NOK;
            break;
        case STRING:
            value = new_string(aTHX_ text, next->as.size);
            text += next->as.size + 1;
            break;
        case BOOLEAN:
            value = new_reference(aTHX_ SvREFCNT_inc_simple_NN(next->as.boolean));
            break;
        case ARRAY:
            top -= next->as.size;
            value = new_reference(aTHX_ new_array(aTHX_ top, next->as.size));
            break;
        case HASH:
            top -= next->as.size;
            value = new_reference(aTHX_ new_hash(aTHX_ keys, top, next->as.size));
            keys += next->as.size;
            break;
        }
        SvFLAGS(value) |= next->flags;
        *top++ = value;
    }
    return value;
}

static UV visit_members(SV *container);

/* Returns a sum of what it read, so that the compiler keeps the reads. */
static inline UV visit(SV *value)
{
    if (SvPOKp(value))
        return SvCUR(value) + *SvPVX(value);
    if (SvNOKp(value))
        return SvNVX(value) > 0;
    if (SvIOKp(value))
        return SvIVX(value);
    return is_container(value) ? visit_members(SvRV(value)) : 0;
}

static UV visit_members(SV *container)
{
    UV sum = 0;
    SSize_t i;
    HE *entry;

    if (SvTYPE(container) == SVt_PVAV) {
        for (i = 0; i <= AvFILLp(container); i++)
            sum += visit(AvARRAY(container)[i]);
    } else if (HvARRAY(container)) {
        for (i = HvMAX(container); i >= 0; i--)
            for (entry = HvARRAY(container)[i]; entry; entry = HeNEXT(entry))
                sum += HeKLEN(entry) + visit(HeVAL(entry));
    }
    return sum;
}

MODULE = Bench::Floor    PACKAGE = Bench::Floor

PROTOTYPES: DISABLE

# A tape lives as long as the process.
IV
tape(SV *data)
    CODE:
        tape *made;
        Newx(made, 1, tape);
        made->data = newSVsv(data);
        made->steps = newSVpvs("");
        made->keys = newSVpvs("");
        made->text = newSVpvs("");
        record(aTHX_ made, made->data);
        made->stack = newSV(SvCUR(made->steps) / sizeof(step) * sizeof(SV *));
        RETVAL = PTR2IV(made);
    OUTPUT:
        RETVAL

SV *
build(IV address)
    CODE:
        RETVAL = replay(aTHX_ INT2PTR(tape *, address));
    OUTPUT:
        RETVAL

UV
walk(SV *data)
    CODE:
        RETVAL = visit(data);
    OUTPUT:
        RETVAL
