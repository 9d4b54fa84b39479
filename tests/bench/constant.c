// The ceiling for small requests: libmicrohttpd reading each request and answering a constant.
//
//     constant THREADS REPLY
//
// Prints its port on the loopback interface, and serves until its standard input ends.
#include <arpa/inet.h>
#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// NOLINTNEXTLINE(readability-function-size): libmicrohttpd sets the parameters
static enum MHD_Result on_request(void *response, struct MHD_Connection *http, const char *path,
                                  const char *method, const char *version, const char *upload,
                                  size_t *upload_size, void **state) {
    (void)path, (void)method, (void)version, (void)upload;
    if (*state && *upload_size == 0) return MHD_queue_response(http, MHD_HTTP_OK, response);
    *state = response;
    *upload_size = 0;
    return MHD_YES;
}

int main(int count, char **arguments) {
    if (count != 3) return 1;
    unsigned threads = (unsigned)strtoul(arguments[1], NULL, 10);
    struct MHD_Response *response =
        MHD_create_response_from_buffer(strlen(arguments[2]), arguments[2], MHD_RESPMEM_PERSISTENT);
    MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, "application/json");
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct MHD_Daemon *daemon = MHD_start_daemon(
        MHD_USE_EPOLL_INTERNAL_THREAD, 0, NULL, NULL, on_request, response, MHD_OPTION_SOCK_ADDR,
        &address, MHD_OPTION_THREAD_POOL_SIZE, threads, MHD_OPTION_END);
    if (!daemon) return 1;
    printf("%d\n", MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_BIND_PORT)->port);
    fflush(stdout);
    getchar();
    MHD_stop_daemon(daemon);
    return 0;
}
