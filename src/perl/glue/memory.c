/* The allocator that internals/memory.rs uses for what perl will free. */

#include "glue.h"

#ifdef JX_INTERNALS
void *(*jx_malloc)(size_t) = malloc;
void *(*jx_calloc)(size_t, size_t) = calloc;
bool jx_frees_with_libc = TRUE;

/* Debian's debugperl loads what was built for the plain perl, but puts a header before each block. */
void jx_choose_allocator(void)
{
    if (jx_frees_with_libc && strstr(PL_bincompat_options, "PERL_TRACK_MEMPOOL")) {
        jx_malloc = Perl_safesysmalloc;
        jx_calloc = Perl_safesyscalloc;
        jx_frees_with_libc = FALSE;
    }
}
#endif
