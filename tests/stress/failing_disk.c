/* Preloaded into the server, this fails its writes or syncs on demand. The file that FAILING_DISK
 * names holds a struct plan, which the test changes while the server runs. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

enum call {
    CALL_WRITE = 1,
    CALL_SYNC
};

static struct plan {
    int call;
    int cause;        /* for errno; 0 kills the process */
    int is_lasting;   /* later calls of that kind fail too */
    _Atomic int left; /* the call that takes this to 0 fails */
} * plan;

__attribute__((constructor)) static void map_plan(void)
{
    const char *path = getenv("FAILING_DISK");
    int file = path ? open(path, O_RDWR) : -1;
    plan = mmap(NULL, sizeof *plan, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (plan == MAP_FAILED)
        abort();
    close(file);
}

static bool fails(enum call call)
{
    int left = plan->call == (int)call ? --plan->left : 1;
    if (left > 0 || (left < 0 && !plan->is_lasting))
        return false;
    if (!plan->cause)
        raise(SIGKILL);
    errno = plan->cause;
    return true;
}

/* The C library declares these with reserved names.
 * NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
ssize_t pwrite64(int file, const void *bytes, size_t length, off64_t offset)
{
    return fails(CALL_WRITE) ? -1 : syscall(SYS_pwrite64, file, bytes, length, offset);
}

/* Tests end the process, never the machine, so a sync that succeeds need do nothing. */
int fsync(int file)
{
    (void)file;
    return fails(CALL_SYNC) ? -1 : 0;
}

int fdatasync(int file)
{
    return fsync(file);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
