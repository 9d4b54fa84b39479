#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/cli/commands.h"
#include "server/http/address.h"

// Linux takes a connection to 0.0.0.0 or :: as one to this machine.
bool check_health(Context *ctx, const Options *options) {
    static const char REQUEST[] = "GET /healthz HTTP/1.0\r\n\r\n";
    int connection = address_connect(ctx, options->host, options->port);
    if (connection < 0) return false;
    char reply[1024] = "";
    if (send(connection, REQUEST, strlen(REQUEST), MSG_NOSIGNAL) > 0)
        recv(connection, reply, sizeof reply - 1, MSG_WAITALL);
    close(connection);
    return strncmp(reply + strcspn(reply, " "), " 200 ", strlen(" 200 ")) == 0 ||
           FAIL(ctx, STATUS_INVALID, "%s, port %zu, does not answer /healthz with 200",
                options->host, options->port);
}
