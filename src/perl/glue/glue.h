/* What the C files and src/perl/ffi.rs agree on. */

#define PERL_NO_GET_CONTEXT
#include "EXTERN.h"
#include "perl.h"

/* One for each interpreter. */
typedef struct {
    void *perl;
    SV **free_heads;
    IV *head_count;
    void **free_bodies;
    SV *undef, *yes, *no, *placeholder;
    void *state;
    SSize_t mortals_at_jump;
    char *stack_low, *stack_high;
} jx_context;

/* The input and output of an operation that may run Perl code. */
typedef struct {
    SV *subject;
    SV **arguments;
    size_t argument_count;
    const char *name;
    bool wants_list;
    UV number;
    SV *result; /* owned by the caller, even if the operation dies later */
} jx_job;

#ifdef MULTIPLICITY
#  define dCONTEXT dTHXa(context->perl); PERL_UNUSED_VAR(my_perl)
#else
#  define dCONTEXT PERL_UNUSED_ARG(context)
#endif

void jx_start_context(pTHX_ jx_context *);

enum { JX_NOTHING, JX_ONE, JX_LIST, JX_CROAK, JX_JUMP };

int json_xs_run(jx_context *, size_t method, SV **arguments, size_t count, int want, SV **reply);
void json_xs_define_methods(jx_context *);
void json_xs_free_state(void *state);
void *json_xs_copy_payload(void *payload);
void json_xs_free_payload(void *payload);
