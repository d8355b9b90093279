/* hold_open HOW FILE: keeps a file open as another program would, until standard input ends. Then
 * prints what its handle reads. */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <string.h>
#include <windows.h>

static const struct {
    const char *how;
    DWORD access, sharing;
} ways[] = {{"excel", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ},
            {"editor", GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE},
            {"game", GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE},
            {"alone", GENERIC_READ, 0}};

int main(int argc, char **argv) {
    HANDLE file = INVALID_HANDLE_VALUE;
    for (size_t i = 0; argc == 3 && i < sizeof ways / sizeof *ways; i++)
        if (strcmp(argv[1], ways[i].how) == 0)
            file =
                CreateFileA(argv[2], ways[i].access, ways[i].sharing, NULL, OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return 1;
    _setmode(_fileno(stdout), _O_BINARY);
    puts("open");
    fflush(stdout);
    while (getchar() != EOF)
        continue;
    char bytes[256];
    DWORD size = 0;
    ReadFile(file, bytes, sizeof bytes, &size, NULL);
    fwrite(bytes, 1, size, stdout);
    return 0;
}
