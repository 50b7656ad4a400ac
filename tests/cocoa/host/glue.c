// The entry points of Apple's Objective-C runtime that GNUstep's lacks, and calls made from another thread.
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef void *(*IMP)(void *, void *);
extern IMP objc_msg_lookup(void *receiver, void *selector);
extern void *objc_getClass(const char *name), *sel_registerName(const char *name);

#if defined(__x86_64__)
// As Apple's: keep the argument registers, look the method up, and jump to it. `_stret` finds the receiver and the
// selector one register later, so choosing the wrong one of the two crashes here as it would on an Intel Mac.
#define TRAMPOLINE(name, prepare)                                                                      \
  __asm__(".globl " #name "\n.type " #name ",@function\n" #name ":\n"                                  \
          "push %rdi; push %rsi; push %rdx; push %rcx; push %r8; push %r9; sub $72,%rsp\n"             \
          ".irp n,0,1,2,3,4,5,6,7\n movsd %xmm\\n,8*\\n(%rsp)\n.endr\n" prepare                        \
          "call objc_msg_lookup@PLT; mov %rax,%r11\n"                                                  \
          ".irp n,0,1,2,3,4,5,6,7\n movsd 8*\\n(%rsp),%xmm\\n\n.endr\n"                                \
          "add $72,%rsp; pop %r9; pop %r8; pop %rcx; pop %rdx; pop %rsi; pop %rdi; jmp *%r11\n")
TRAMPOLINE(objc_msgSend, "");
TRAMPOLINE(objc_msgSend_stret, "mov %rsi,%rdi; mov %rdx,%rsi\n");
#elif defined(__aarch64__)
// As Apple's: keep the argument registers and x8, which points at room for a large result. Apple silicon has no
// `_stret`, so asking for it fails here too.
__asm__(".globl objc_msgSend\n.type objc_msgSend,@function\n.p2align 2\nobjc_msgSend:\n"
        "stp x29,x30,[sp,#-160]!; mov x29,sp\n"
        ".irp n,0,1,2,3,4,5,6,7,8\n str x\\n,[sp,#16+8*\\n]\n.endr\n"
        ".irp n,0,1,2,3,4,5,6,7\n str d\\n,[sp,#96+8*\\n]\n.endr\n"
        "bl objc_msg_lookup; mov x16,x0\n"
        ".irp n,0,1,2,3,4,5,6,7,8\n ldr x\\n,[sp,#16+8*\\n]\n.endr\n"
        ".irp n,0,1,2,3,4,5,6,7\n ldr d\\n,[sp,#96+8*\\n]\n.endr\n"
        "ldp x29,x30,[sp],#160; br x16\n");
#else
#error "objc_msgSend is written here for x86_64 and arm64 only"
#endif

static void *send(void *receiver, const char *name) {
  void *selector = sel_registerName(name);
  return objc_msg_lookup(receiver, selector)(receiver, selector);
}

void *objc_autoreleasePoolPush(void) { return send(objc_getClass("NSAutoreleasePool"), "new"); }
void objc_autoreleasePoolPop(void *pool) { send(pool, "release"); }

// The stand-in for UserNotifications fills this in.
void *UNNotificationDismissActionIdentifier;
// The stand-in for AppKit fills this in.
void *NSApplicationLaunchUserNotificationKey;

// In place of copyfile(3): notes each call in the home folder.
int copyfile(const char *from, const char *to, void *state, uint32_t flags) {
  char path[4096];
  snprintf(path, sizeof path, "%s/copyfile.log", getenv("HOME"));
  FILE *log = fopen(path, "a");
  fprintf(log, "%s %d %p %u\n", from, access(to, F_OK), state, flags);
  return fclose(log);
}

// In place of libproc: process 7 has one file and one socket. The home folder's `process.txt` gives its program and the
// socket's local and remote ports. The compiler lays the structs out from the types in xnu's bsd/sys/proc_info.h.
struct process { char path[1024]; int local, remote; };
struct sockbuf_info { uint32_t counts[5]; short flags, timeo; };
struct socket_fdinfo {
  struct { uint32_t openflags, status; int64_t offset; int32_t type; uint32_t guardflags; } pfi;
  struct {
    uint32_t dev; uint16_t mode, nlink; uint64_t ino; uint32_t uid, gid; int64_t times[8], size, blocks;
    uint32_t blksize, flags, gen, rdev; int64_t qspare[2];
  } stat;
  uint64_t so, pcb;
  int type, protocol, family;
  short options, linger, state, qlen, incqlen, qlimit, timeo, error;
  uint32_t oobmark;
  struct sockbuf_info rcv, snd;
  int kind;
  uint32_t rfu_1;
  union {
    struct { int fport, lport; uint64_t gencnt; uint32_t flags, flow; uint8_t vflag, ttl; uint32_t rfu_1, faddr[4]; } in;
    struct { uint64_t conn_so, conn_pcb; char addr[255], caddr[255]; } un;
  };
};

static struct process the_process(void) {
  char path[4096];
  struct process process = {0};
  snprintf(path, sizeof path, "%s/process.txt", getenv("HOME"));
  FILE *file = fopen(path, "r");
  fscanf(file, "%s %d %d", process.path, &process.local, &process.remote);
  fclose(file);
  return process;
}

int proc_listallpids(int *pids, int size) {
  if (pids) memcpy(pids, (int[]){1, 7}, 2 * sizeof(int));
  return 2;
}

int proc_pidpath(int pid, char *path, uint32_t size) {
  return pid == 7 && size == 4096 ? strlen(strcpy(path, the_process().path)) : 0;
}

int proc_pidinfo(int pid, int flavor, uint64_t argument, void *list, int size) {
  int descriptors[][2] = {{0, 1}, {5, 2}};
  if (pid != 7 || flavor != 1) return 0;
  if (list) memcpy(list, descriptors, sizeof descriptors);
  return sizeof descriptors;
}

int proc_pidfdinfo(int pid, int descriptor, int flavor, struct socket_fdinfo *info, int size) {
  if (pid != 7 || descriptor != 5 || flavor != 3 || size < sizeof *info) return 0;
  struct process process = the_process();
  info->kind = 2;
  info->in.lport = __builtin_bswap16(process.local);
  info->in.fport = __builtin_bswap16(process.remote);
  info->in.faddr[3] = __builtin_bswap32(0x7F000001);
  return sizeof *info;
}

// Code that clang makes for a block call, so the shell's blocks meet the real layout.
void call_block(void (^block)(uint64_t, uint64_t), uint64_t first, uint64_t second) { block(first, second); }

struct call {
  void (*function)(uint64_t, uint64_t, uint64_t, uint64_t, uint64_t);
  uint64_t arguments[5];
  volatile uint64_t done;
};

_Atomic int running_threads;

static void *perform(void *pointer) {
  struct call *call = pointer;
  uint64_t *a = call->arguments;
  call->function(a[0], a[1], a[2], a[3], a[4]);
  call->done = 1;
  running_threads--;
  return NULL;
}

void call_on_new_thread(struct call *call) {
  pthread_t thread;
  running_threads++;
  if (pthread_create(&thread, NULL, perform, call)) abort();
  pthread_detach(thread);
}
