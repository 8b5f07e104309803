/* Each character three times, decoded by majority. The argument names a fault, which a damaged first symbol sets off. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int count, char **arguments) {
    const char *mode = count > 1 ? arguments[1] : "";
    size_t width = strcmp(mode, "hex") ? 1 : 2;
    static char line[1 << 16];
    if (!strcmp(mode, "banner")) puts("repetition 1.0");
    if (!strcmp(mode, "usage")) return fputs("usage: repetition MODE\n", stderr), 64;
    while (fgets(line, sizeof line, stdin)) {
        char *word = line + strlen("encode ");
        size_t length = strcspn(word, "\n");
        if (line[0] == 'e') {
            for (size_t at = 0; at < length; at += width)
                for (int copy = 0; copy < 3; copy++) fwrite(word + at, 1, width, stdout);
        } else if (length % (3 * width)) {
            fputs("fail", stdout);
        } else {
            if (strncmp(word, word + width, width)) {
                if (!strcmp(mode, "abort")) fputs("repetition.c:99: assertion failed\n", stderr), abort();
                if (!strcmp(mode, "exit")) return 0;
                if (!strcmp(mode, "hang")) for (volatile int spin = 1; spin;);
                if (!strcmp(mode, "lie")) word[width] = word[2 * width] = word[0];
                if (!strcmp(mode, "chatty")) puts("corrected one");
                if (!strcmp(mode, "list")) printf("%c ", word[0]);
            }
            for (size_t at = 0; at < length; at += 3 * width)
                fwrite(word + at + (strncmp(word + at, word + at + width, width) ? 2 * width : 0), 1, width, stdout);
        }
        fputs(strcmp(mode, "crlf") ? "\n" : "\r\n", stdout);
        fflush(stdout);
    }
    return 0;
}
