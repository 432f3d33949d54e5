// SPDX-License-Identifier: GPL-3.0-or-later
/* Each format's other forms, all synthetic; and what is asked about or refused, never guessed. */
#include "model/error.h"
#include "trace/import/reading.h"

#include <math.h>

/* Each text holds two jobs, of 2 s and 4 s, which arrive 10 s apart. */
typedef struct {
    const char *name, *format, *text;
    guint servers, skipped;
    QsImportOptions options;
} Form;

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long line is several literals
static const Form forms[] = {
    {"haproxy-bare", "haproxy",
     "192.0.2.1:1 [06/Jan/2025:08:00:00.250] www~ shop/a 1/20/3/2000/2030 200 5 - - ---- 1/1/1/1/0 "
     "0/0 \"GET / HTTP/1.1\"\n"
     "[::1]:2 [06/Jan/2025:08:00:10.250] www shop/b 0/0/0/4000/+4000 200 5 - - ---- 1/1/1/1/0 0/0 "
     "\"GET / HTTP/1.1\"\n",
     .servers = 2},
    {"haproxy-rsyslog", "haproxy",
     "2025-01-06T08:00:02.280+00:00 lb haproxy[1]: 192.0.2.1:1 [06/Jan/2025:08:00:00.250] www~ "
     "shop/a 1/20/3/2000/2030 200 5 - - ---- 1/1/1/1/0 0/0 \"GET / HTTP/1.1\"\n"
     "2025-01-06T08:00:02.280+00:00 lb haproxy[1]: [::1]:2 [06/Jan/2025:08:00:10.250] www shop/b "
     "0/0/0/4000/+4000 200 5 - - ---- 1/1/1/1/0 0/0 \"GET / HTTP/1.1\"\n",
     .servers = 2},
    {"haproxy-rfc-5424", "haproxy",
     "<134>1 2025-01-06T08:00:02Z lb haproxy 7 - - 192.0.2.1:1 [06/Jan/2025:08:00:00.250] www~ "
     "shop/a 1/20/3/2000/2030 200 5 - - ---- 1/1/1/1/0 0/0 \"GET / HTTP/1.1\"\n"
     "<134>1 2025-01-06T08:00:02Z lb haproxy 7 - - [::1]:2 [06/Jan/2025:08:00:10.250] www shop/b "
     "0/0/0/4000/+4000 200 5 - - ---- 1/1/1/1/0 0/0 \"GET / HTTP/1.1\"\n",
     .servers = 2},
    {"haproxy-containers", "haproxy",
     "2025-01-06T08:00:02.1Z stdout F 192.0.2.1:1 [06/Jan/2025:08:00:00.250] www~ shop/a "
     "1/20/3/2000/2030 200 5 - - ---- 1/1/1/1/0 0/0 \"GET / HTTP/1.1\"\n"
     "lb-1  | [2025-01-06 08:00:14] [::1]:2 [06/Jan/2025:08:00:10.250] www shop/b 0/0/0/4000/+4000 "
     "200 5 - - ---- 1/1/1/1/0 0/0 \"GET / HTTP/1.1\"\n",
     .servers = 2},
    {"haproxy-captures", "haproxy",
     "192.0.2.1:1 [06/Jan/2025:08:00:00.250] www~ shop/a 1/20/3/2000/2030 200 5 - - ---- "
     "1/1/1/1/+1 0/0 {a b|c [d]} {} \"GET /x HTTP/1.1\"\n"
     "[::1]:2 [06/Jan/2025:08:00:10.250] www shop/b 0/0/0/4000/+4000 200 5 - - ---- 1/1/1/1/+1 0/0 "
     "{a b|c [d]} {} \"GET /x HTTP/1.1\"\n",
     .servers = 2},
    {"haproxy-notices", "haproxy",
     "[NOTICE] (1) : New worker (8) forked\n"
     "192.0.2.1:9 [06/Jan/2025:08:00:00.000] www/1: SSL handshake failure\n"
     "192.0.2.1:9 [06/Jan/2025:07:00:00.000] www stats/<STATS> 0/0/0/7/7 200 5 - - LR--\n"
     "192.0.2.1:1 [06/Jan/2025:08:00:00.250] www~ shop/a 1/20/3/2000/2030 200 5 - - ---- 1/1/1/1/0 "
     "0/0 \"GET / HTTP/1.1\"\n"
     "[::1]:2 [06/Jan/2025:08:00:10.250] www shop/b 0/0/0/4000/+4000 200 5 - - ---- 1/1/1/1/0 0/0 "
     "\"GET / HTTP/1.1\"\n",
     .servers = 2, .skipped = 3},
    {"haproxy-tcp", "haproxy",
     "192.0.2.1:1 [06/Jan/2025:08:00:00.250] db pg/a 30/5/2035 212 -- 0/0/0/0/0 0/0\n"
     "192.0.2.1:1 [06/Jan/2025:08:00:01.250] db pg/a 0/-1/9000 0 sC 0/0/0/0/3 0/0\n"
     "192.0.2.1:1 [06/Jan/2025:08:00:10.250] db pg/b 0/0/4000 212 -- 0/0/0/0/0 0/0\n",
     .servers = 2, .skipped = 1},
    {"haproxy-filtered", "haproxy",
     "192.0.2.1:1 [06/Jan/2025:08:00:00.250] www~ shop/a 1/20/3/2000/2030 200 5 - - ---- 1/1/1/1/0 "
     "0/0 \"GET / HTTP/1.1\"\n"
     "[::1]:2 [06/Jan/2025:08:00:10.250] www shop/b 0/0/0/4000/+4000 200 5 - - ---- 1/1/1/1/0 0/0 "
     "\"GET / HTTP/1.1\"\n"
     "192.0.2.1:1 [06/Jan/2025:09:00:00.250] www shop/c 0/0/0/9/9 503 5 - - ----\n",
     .servers = 2, .skipped = 1,
     .options = {{[QS_IMPORT_FILTER_COLUMN] = "status", [QS_IMPORT_FILTER_VALUE] = "200"}}},
    {"docker-json-file", "haproxy",
     "{\"log\":\"192.0.2.1:1 [06/Jan/2025:08:00:00.250] www~ shop/a 1/20/3/2000/2030 200 5 - - "
     "---- 1/1/1/1/0 0/0 \\\"GET / "
     "HTTP/1.1\\\"\\n\",\"stream\":\"stdout\",\"time\":\"2025-01-06T08:00:00Z\"}\n"
     "{\"log\":\"[::1]:2 [06/Jan/2025:08:00:10.250] www shop/b 0/0/0/4000/+4000 200 5 - - ---- "
     "1/1/1/1/0 0/0 \\\"GET / "
     "HTTP/1.1\\\"\\n\",\"stream\":\"stdout\",\"time\":\"2025-01-06T08:00:00Z\"}\n",
     .servers = 2},
    {"nginx-main", "access-log",
     "192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" \"10.0.0.1, 10.0.0.2\" 2.000\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" \"-\" 4.000\n",
     .servers = 0},
    {"nginx-two-times", "access-log",
     "192.0.2.1 - - [06/Jan/2025:08:00:03 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" 3.000 0.500, 2.000 . 10.0.0.1:80, 10.0.0.2:80\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" 4.000 4.000 p 10.0.0.1:80\n",
     .servers = 2},
    {"nginx-msec", "access-log",
     "192.0.2.1 - - [06/Jan/2025:08:00:00 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" 1736150402.750 2.000\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:00 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" 1736150414.750 4.000\n",
     .servers = 0},
    {"nginx-syslog", "access-log",
     "Jan  6 08:00:02 web nginx: 192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c "
     "HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" c\" 2.000\n"
     "Jan  6 08:00:02 web nginx: 192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c "
     "HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" c\" 4.000\n",
     .servers = 0},
    {"nginx-keys", "nginx",
     "192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" request_time=2.000 upstream_response_time=2.000 upstream_addr=unix:/a.sock\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" upstream_addr=10.0.0.1:80 : 10.0.0.2:80 request_time=4.000 upstream_response_time=- : "
     "4.000\n",
     .servers = 2},
    {"nginx-no-upstream", "nginx",
     "192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" rt=2.000 urt=\"-\" ua=\"curl/8\"\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" rt=4.000 urt=\"-\" ua=\"curl/8\"\n",
     .servers = 0},
    {"nginx-time-added-midway", "access-log",
     "192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\"\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\"\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" 2.000\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" 4.000\n",
     .servers = 0, .skipped = 2},
    {"apache-common", "access-log",
     "example.org:443 192.0.2.1 - - [06/Jan/2025:08:00:00 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 "
     "2000000\n"
     "example.org:443 192.0.2.1 - - [06/Jan/2025:08:00:10 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 "
     "4000000\n",
     .servers = 0, .options = {{[QS_IMPORT_UNIT] = "us"}}},
    {"apache-by-number", "access-log",
     "192.0.2.1 - - [06/Jan/2025:08:00:00 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" 77 2000\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:10 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" 88 4000\n",
     .servers = 0, .options = {{[QS_IMPORT_DURATION] = "12", [QS_IMPORT_UNIT] = "ms"}}},
    {"apache-named", "access-log",
     "192.0.2.1 - - [06/Jan/2025:08:00:00 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" id=7 duration_us=2000000\n"
     "192.0.2.1 - - [06/Jan/2025:08:00:10 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a \\\"b\\\" "
     "c\" id=9 duration_us=4000000\n",
     .servers = 0},
    {"ingress-old", "ingress-nginx",
     "192.0.2.1 - [192.0.2.1] - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" "
     "\"a \\\"b\\\" c\" 90 2.000 [shop] 10.0.0.1:80 5 2.000 200\n"
     "192.0.2.1 - [192.0.2.1] - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" "
     "\"a \\\"b\\\" c\" 90 4.000 [shop] 10.0.0.2:80 5 4.000 200\n",
     .servers = 2},
    {"istio", "envoy",
     "2025-01-06T07:59:00.1Z\tinfo\tready\n"
     "[2025-01-06T08:00:00.500Z] \"GET / HTTP/1.1\" 200 - via_upstream - \"-\" 0 5 2005 2000 \"-\" "
     "\"curl\" \"id\" \"shop\" \"10.0.0.1:80\" outbound|80||shop 10.1.1.1:5 10.2.2.2:80 - default\n"
     "[2025-01-06T08:00:10.500Z] \"GET / HTTP/1.1\" 200 - via_upstream - \"-\" 0 5 4001 4000 \"-\" "
     "\"curl\" \"id\" \"shop\" \"10.0.0.2:80\" outbound|80||shop 10.1.1.1:5 10.2.2.2:80 - "
     "default\n",
     .servers = 2, .skipped = 1},
    {"envoy-json-in-container", "envoy",
     "2025-01-06T08:00:09Z stdout F "
     "{\"start_time\":\"2025-01-06T08:00:00Z\",\"duration\":2000,\"response_flags\":\"-\","
     "\"upstream_host\":null}\n"
     "2025-01-06T08:00:09Z stdout F "
     "{\"start_time\":\"2025-01-06T08:00:10Z\",\"duration\":4000,\"response_flags\":\"-\","
     "\"upstream_host\":null}\n",
     .servers = 0},
    {"alb-early", "aws-alb",
     "h2 2025-01-06T08:00:02.000000Z app/a/1 192.0.2.1:1 10.0.0.1:80 0.000 2.000 0.000 200 200 1 2 "
     "\"GET http://a/ HTTP/2.0\" \"curl\" - -\n"
     "h2 2025-01-06T08:00:14.000000Z app/a/1 192.0.2.1:1 10.0.0.1:80 0.000 4.000 0.000 200 200 1 2 "
     "\"GET http://a/ HTTP/2.0\" \"curl\" - -\n",
     .servers = 1},
    {"caddy-units", "caddy",
     "{\"ts\":1736150400,\"logger\":\"tls\",\"msg\":\"x\"}\n"
     "{\"ts\":\"2025-01-06T08:00:02Z\",\"logger\":\"http.log.access.log0\",\"duration\":\"2s\"}\n"
     "{\"ts\":\"2025-01-06T08:00:03Z\",\"logger\":\"http.log.error\",\"duration\":\"9s\"}\n"
     "{\"ts\":\"2025-01-06T08:00:14Z\",\"logger\":\"http.log.access\",\"duration\":\"4000ms\"}\n",
     .servers = 0, .skipped = 2},
    {"caddy-nanoseconds", "caddy",
     "{\"ts\":1736150402000,\"logger\":\"http.log.access\",\"duration\":2000000000}\n"
     "{\"ts\":1736150414000,\"logger\":\"http.log.access\",\"duration\":4000000000}\n",
     .servers = 0},
    {"cloudfront", "w3c",
     "#Version: 1.0\n"
     "#Fields: date time x-edge-location sc-bytes time-taken\n"
     "2025-01-06\t08:00:02\tAMS1\t5\t2.000\n"
     "2025-01-06\t08:00:14\tAMS1\t5\t4.000\n"
     "2025-01-06\t08:00:14\tAMS1\t5\t-\n",
     .servers = 0, .skipped = 1},
    {"netscaler", "w3c",
     "#Software: Netscaler Web Logging\n"
     "#Fields: date time sc-status time-taken\n"
     "2025-01-06 08:00:02 200 2\n"
     "2025-01-06 08:00:14 200 4\n",
     .servers = 0},
    {"w3c-time-taken-added", "w3c",
     "#Fields: date time s-port\n"
     "2025-01-06 07:00:00 443\n"
     "#Fields: date time\n"
     "#Fields: time-taken date time\n"
     "2000 2025-01-06 08:00:02\n"
     "#Fields: time-taken date time\n"
     "#Fields: date time s-port\n"
     "2025-01-06 08:00:09 443\n"
     "#Fields: date time s-port time-taken\n"
     "2025-01-06 08:00:14 443 4000\n",
     .servers = 0, .skipped = 2},
    {"json-nested", "records",
     "{\"req\":{\"id\":1,\"timing\":{\"duration_ms\":2000}},\"tags\":[{\"a\":\"]\"}],\"at\":{"
     "\"timestamp\":5}}\n"
     "starting…\n"
     "{ \"at\" : {\"timestamp\" : 15}, \"req\": {\"timing\": {\"duration_ms\": 4e3}, \"x\": {}} "
     "},\n"
     "{\"req\":{\"timing\":{\"dur",
     .servers = 0, .skipped = 2},
    {"json-array", "records",
     "[\n"
     " {\"arrival\": 5, \"duration\": 2, \"parts\": [{\"a\": 1}, {\"a\": 2}, {\"a\": 3}]},\n"
     " {\"arrival\": 15, \"duration\": 4, \"note\": \"}\\\"{\"}\n"
     "]\n",
     .servers = 0},
    {"json-as-typed", "records",
     .text = "```json\n// jobs\n[{\"arrival\": 5, \"duration\": 2,},\n{\"arrival\": 15, "
             "\"duration\": 4},]\n```\n"},
    {"serial-days-grouped", "table",
     .text =
         "Date;Time;Duration\nNaN;1:00;9\n45.663;11:59:55\u00a0PM;2\n45.664;12:00:05\u00a0AM;4\n",
     .skipped = 1},
    {"nginx-under-a-title", "nginx",
     .text = "Report,,,\nmsec,status,uri,request_time\n1736150402.000,200,/"
             ",2.000\n1736150414.000,200,/,4.000\n"},
    {"not-a-call-log", "table", .text = "start,end,duration,answer\n5,700,2,40\n15,900,4,3\n"},
    {"not-envoy", "table",
     .text = "timestamp,duration,upstream_host,response_code\n5,2.0000000001,a,200\n15,4,a,200\n",
     .servers = 1},
    {"not-a-summary", "table", .text = "arrival,latency,percentile\n5,2,50\n15,4,99\n"},
    {"nginx-with-arrivals", "nginx",
     .text = "arrival,request_time,upstream_response_time\n5,9.000,2.000\n15,4.000,4.000\n"},
    {"nginx-all-retried", "nginx",
     .text = "{\"msec\":1736150403,\"request_time\":3.000,\"upstream_response_time\":\"1.000, "
             "2.000\"}\n{\"msec\":1736150415,\"request_time\":5.000,\"upstream_response_time\":\"1."
             "000, 4.000\"}\n"},
    {"haproxy-tcp-beside-http", "haproxy",
     .text = "c:1 [06/Jan/2025:08:00:00.250] w pg/a 0/0/2000 5 --\nc:1 [06/Jan/2025:08:00:10.250] "
             "w pg/a 0/0/4000 5 --\nc:1 [06/Jan/2025:08:00:11.250] w pg/a 0/0/+3 5 --\nc:1 "
             "[06/Jan/2025:08:00:00.250] w be/a 0/0/0/1/9 200\nc:1 [06/Jan/2025:08:00:00.250] w "
             "be/a 0/0/0/1/9 200\n",
     .servers = 1, .skipped = 3,
     .options = {{[QS_IMPORT_FILTER_COLUMN] = "backend", [QS_IMPORT_FILTER_VALUE] = "pg"}}},
    {"otlp-resource-last", "otlp",
     .text = "{\"resourceSpans\":[{\"scopeSpans\":[{\"spans\":[{\"kind\":2,\"startTimeUnixNano\":"
             "\"1736150400000000000\",\"endTimeUnixNano\":\"1736150402000000000\"},{\"kind\":2,"
             "\"startTimeUnixNano\":\"1736150410000000000\",\"endTimeUnixNano\":"
             "\"1736150414000000000\"}]}],\"resource\":{\"attributes\":[{\"value\":{"
             "\"stringValue\":\"a\"},\"key\":\"service.name\"}]}},{\"scopeSpans\":[{\"spans\":[{"
             "\"kind\":2,\"startTimeUnixNano\":\"1736150400000000000\",\"endTimeUnixNano\":"
             "\"1736150409000000000\"}]}]}]}",
     .skipped = 1,
     .options = {{[QS_IMPORT_FILTER_COLUMN] = "service", [QS_IMPORT_FILTER_VALUE] = "a"}}},
    {"given-with-comments", "nginx", .text = "1736150402.000 t=2.000\n1736150414.000 t=4.000\n",
     .options = {{[QS_IMPORT_LOG_FORMAT] = "# ours\nlog_format tcp '$msec ' # it's; the end\n  # "
                                           "'$status '\n  t=$session_time;"}}},
    {"apache-with-fine-stamps", "access-log",
     .text =
         "c - - [06/Jan/2025:08:00:00 +0000] \"GET /\" 200 5 1736150400500000 2000000 http://a\nc "
         "- - [06/Jan/2025:08:00:09 +0000] \"GET /\" 200 5 1736150410500000 4000000 http://b\n",
     .servers = 2, .options = {{[QS_IMPORT_UNIT] = "us"}}},
    {"json-wrapped", "records",
     "{\"meta\":{\"by\":[{\"n\":\"x\"}]},\"data\":{\"jobs\":[{\"arrival\":5,\"duration\":2},{"
     "\"arrival\":15,\"duration\":4}]}}",
     .servers = 0},
    {"json-pretty-objects", "records",
     "{\n"
     " \"arrival\": 5,\n"
     " \"duration\": 2\n"
     "}\n"
     "{\n"
     " \"arrival\": 15,\n"
     " \"duration\": 4\n"
     "}\n",
     .servers = 0},
    {"json-run-together", "records",
     "{\"arrival\":5,\"duration\":2}{\"arrival\":15,\"duration\":4}", .servers = 0},
    {"json-cut-short", "records",
     "[{\"arrival\":5,\"duration\":2},{\"arrival\":15,\"duration\":4},{\"arrival\":16,\"duration\":"
     "4",
     .servers = 0, .skipped = 1},
    {"json-escaped-server", "records",
     "{\"arrival\":5,\"duration\":2,\"server\":\"a\\/\\u00e9\"}\n"
     "{\"arrival\":15,\"duration\":4,\"server\":\"a/é\"}\n",
     .servers = 1},
    {"logfmt", "key-value",
     "2025-01-06 08:00:00 INFO msg=\"a b=c\" elapsed=2s server=a\n"
     "2025-01-06 08:00:10 INFO server=b msg=x elapsed=4000ms\n",
     .servers = 2},
    {"heroku", "key-value",
     "2025-01-06T08:00:00.5+00:00 heroku[router]: at=info path=\"/\" dyno=web.1 connect=1ms "
     "service=2000ms status=200 bytes=5\n"
     "2025-01-06T08:00:10.5+00:00 heroku[router]: at=info path=\"/\" dyno=web.2 connect=1ms "
     "service=4000ms status=200 bytes=5\n",
     .servers = 2},
    {"otlp-lines", "otlp",
     "{\"resourceSpans\":[{\"resource\":{\"attributes\":[{\"key\":\"host\",\"value\":{"
     "\"stringValue\":\"h\"}},{\"key\":\"service.name\",\"value\":{\"stringValue\":\"shop\"}}]},"
     "\"scopeSpans\":[{\"spans\":[{\"kind\":2,\"name\":\"a\",\"startTimeUnixNano\":"
     "\"1736150400000000001\",\"endTimeUnixNano\":1736150402000000001},{\"kind\":3,\"name\":\"a\","
     "\"startTimeUnixNano\":\"1736150400000000001\",\"endTimeUnixNano\":1736150401000000001}]}]}]}"
     "\n"
     "{\"resourceSpans\":[{\"resource\":{\"attributes\":[{\"key\":\"host\",\"value\":{"
     "\"stringValue\":\"h\"}},{\"key\":\"service.name\",\"value\":{\"stringValue\":\"db\"}}]},"
     "\"scopeSpans\":[{\"spans\":[{\"kind\":2,\"name\":\"a\",\"startTimeUnixNano\":"
     "\"1736150400000000001\",\"endTimeUnixNano\":1736150401000000001}]}]}]}\n"
     "{\"resourceSpans\":[{\"resource\":{\"attributes\":[{\"key\":\"host\",\"value\":{"
     "\"stringValue\":\"h\"}},{\"key\":\"service.name\",\"value\":{\"stringValue\":\"shop\"}}]},"
     "\"scopeSpans\":[{\"spans\":[{\"kind\":2,\"name\":\"a\",\"startTimeUnixNano\":"
     "\"1736150410000000001\",\"endTimeUnixNano\":1736150414000000001}]}]}]}\n",
     .servers = 0, .skipped = 2,
     .options = {{[QS_IMPORT_FILTER_COLUMN] = "service", [QS_IMPORT_FILTER_VALUE] = "shop"}}},
    {"zipkin-traces", "zipkin",
     "[[{\"traceId\":\"a\",\"id\":\"b\",\"kind\":\"SERVER\",\"timestamp\":1736150400000000,"
     "\"duration\":2000000},{\"traceId\":\"a\",\"id\":\"c\",\"kind\":\"CLIENT\",\"timestamp\":"
     "1736150400000000,\"duration\":9}],\n"
     "[{\"traceId\":\"d\",\"id\":\"e\",\"kind\":\"SERVER\"}],[{\"traceId\":\"d\",\"id\":\"e\","
     "\"kind\":\"SERVER\",\"timestamp\":1736150410000000,\"duration\":4000000}]]",
     .servers = 0, .skipped = 2},
    {"jaeger", "jaeger",
     "{\"data\":[{\"traceID\":\"a\",\"spans\":[{\"traceID\":\"a\",\"spanID\":\"b\","
     "\"operationName\":\"get\",\"startTime\":1736150400000000,\"duration\":2000000}]},{"
     "\"traceID\":\"a\",\"spans\":[{\"traceID\":\"a\",\"spanID\":\"b\",\"operationName\":\"get\","
     "\"startTime\":1736150410000000,\"duration\":4000000}]}]}",
     .servers = 0},
    {"gatling-3.4", "gatling",
     "RUN\ta\tb\t1736150400000\t \t3.4.0\n"
     "REQUEST\t\thome\t1736150400000\t1736150402000\tOK\t \n"
     "REQUEST\tg\thome\t1736150410000\t1736150414000\tKO\ttimed out\n",
     .servers = 0, .skipped = 1},
    {"gatling-2.1", "gatling",
     "s\t1\tREQUEST\t\thome\t1736150400000\t1736150400001\t1736150401000\t1736150402000\tOK\t \n"
     "s\t2\tREQUEST\t\thome\t1736150410000\t1736150410001\t1736150411000\t1736150414000\tOK\t \n",
     .servers = 0},
    {"jmeter-nested", "jmeter",
     "<?xml version=\"1.0\"?>\n"
     "<testResults>\n"
     "<sample t=\"2000\" ts=\"1736150400000\" lb=\"a&quot;&#10;\"><httpSample t=\"7\" "
     "ts=\"1736150400000\"/><responseData>x</responseData></sample>\n"
     "<httpSample t=\"4000\" ts=\"1736150410000\"/>\n"
     "</testResults>\n",
     .servers = 0},
    {"jmeter-interrupted", "jmeter",
     "<?xml version=\"1.0\"?>\n"
     "<testResults>\n"
     "<sample t=\"2000\" ts=\"1736150400000\" lb=\"a&quot;&#10;\"><httpSample t=\"7\" "
     "ts=\"1736150400000\"/><responseData>x</responseData></sample>\n"
     "<httpSample t=\"4000\" ts=\"1736150410000\"/>\n",
     .servers = 0},
    {"jmeter-cut-in-a-tag", "jmeter",
     "<?xml version=\"1.0\"?>\n"
     "<testResults>\n"
     "<sample t=\"2000\" ts=\"1736150400000\" lb=\"a&quot;&#10;\"><httpSample t=\"7\" "
     "ts=\"1736150400000\"/><responseData>x</responseData></sample>\n"
     "<httpSample t=\"4000\" ts=\"1736150410000\"/>\n"
     "<httpSample t=\"9",
     .servers = 0},
    {"xml", "records",
     "<jobs><job id=\"1\"><arrival>5</arrival><duration>2</duration></job><job "
     "id=\"2\"><arrival>15</arrival><duration><![CDATA[4]]></duration></job></jobs>",
     .servers = 0},
    {"pbs-gaps", "pbs",
     "01/06/2025 08:00:09;E;1.h;user=u ctime=1736150400 start=1736150407 end=1736150409 "
     "exec_host=a/0+b/0\n"
     "01/06/2025 08:00:09;E;2[].h;user=u qtime=1736150400 start=0 end=1736150409 "
     "resources_used.walltime=00:00:09\n"
     "01/06/2025 08:00:09;R;3.h;qtime=1736150400 start=1736150401 end=1736150402\n"
     "01/06/2025 08:00:19;E;3.h;ctime=1736150300 qtime=1736150410 start=1736150411 end=1736150419 "
     "exec_host=b/1*2 resources_used.walltime=00:00:04\n",
     .servers = 2, .skipped = 2},
    {"univa", "grid-engine",
     "# Version: 8.6\n"
     "q:a:g:u:j:1:sge:0:1736150400000:1736150401000:1736150403000:0:0:2.000:1\n"
     "q:b:g:u:j:2:sge:0:1736150410000:1736150411000:1736150415000:0:0:4.000:1\n",
     .servers = 2, .skipped = 1},
    {"lsf-hosts", "lsf",
     "\"JOB_FINISH\" \"10.1\" 1736150403 1 2 3 1 1736150400 0 0 1736150401 \"u\" \"q\" \"a "
     "\"\"b\"\" c\" \"\" \"\" \"h\" \"/\" \"\" \"\" \"\" \"f\" 2 \"x\" \"y\" 2 \"a\" \"a\" 64\n"
     "\"JOB_RESIZE\" \"10.1\" 1736150404\n"
     "\"JOB_FINISH\" \"10.1\" 1736150415 1 2 3 1 1736150410 0 0 1736150411 \"u\" \"q\" \"a "
     "\"\"b\"\" c\" \"\" \"\" \"h\" \"/\" \"\" \"\" \"\" \"f\" 0 1 \"b\" 64\n",
     .servers = 2, .skipped = 1},
    {"sacct-any-order", "sacct",
     "01:00:00|2025-01-06T08:00:03|u|7|2025-01-06T08:00:01|00:00:02|2025-01-06T08:00:00\n"
     "|2025-01-06T08:00:03||7.0|2025-01-06T08:00:01|00:00:02|2025-01-06T08:00:01\n"
     "01:00:00|2025-01-06T08:00:15|u|9|2025-01-06T08:00:11|00:00:04|2025-01-06T08:00:10\n",
     .servers = 0, .skipped = 1},
    {"sacct-no-elapsed", "sacct",
     "7|2025-01-06T08:00:00|2025-01-06T08:00:01|2025-01-06T08:00:03|01:00:00|COMPLETED\n"
     "9|2025-01-06T08:00:10|2025-01-06T08:00:11|2025-01-06T08:00:15|01:00:00|FAILED\n",
     .servers = 0},
    {"sacct-raw-seconds", "sacct",
     "7|16|2025-01-06T08:00:00|2025-01-06T08:00:01|2025-01-06T08:00:03|2\n"
     "9|32|2025-01-06T08:00:10|2025-01-06T08:00:11|2025-01-06T08:00:15|4\n",
     .servers = 0},
    {"calls-by-their-clocks", "calls",
     "started,answered,ended,duration\n"
     "08:00:00,08:00:30,08:00:32,32\n"
     "08:00:05,,08:00:09,4\n"
     "08:00:10,08:00:11,08:00:15,5\n",
     .servers = 0, .skipped = 1},
    {"calls-technion", "calls",
     "date\tvru_entry\tq_time\tser_start\tser_time\n"
     "991231\t23:59:55\t30\t0:00:25\t2\n"
     "000101\t0:00:05\t9\t0:00:14\t4\n",
     .servers = 0},
    {"calls-in-days", "calls",
     "Date,Time,Answered (Y/N),Speed of answer in seconds,AvgTalkDuration\n"
     "45663,08:00:00,Y,30,0.00002314814814815\n"
     "45663,08:00:05,N,,\n"
     "45663,08:00:10,Y,9,0.0000462962962963\n",
     .servers = 0, .skipped = 1},
    {"log-in-a-table", "table",
     "arrival,duration,line\n"
     "5,2,a=1 b=2 c=3\n"
     "15,4,a=2 b=3 c=4\n",
     .servers = 0},
    {"given-nginx", "nginx",
     "06/Jan/2025:08:00:03 +0000 3.000 10.0.0.1:80, 10.0.0.2:80 1.000, 2.000 \"GET / HTTP/1.1\"\n"
     "noise\n"
     "Jan  6 08:00:14 h nginx: 06/Jan/2025:08:00:14 +0000 4.000 10.0.0.1:80 4.000 \"a \\\" b\"\n",
     .servers = 2, .skipped = 1,
     .options = {{[QS_IMPORT_LOG_FORMAT] =
                      "log_format timed escape=default '$time_local $request_time '\n"
                      "    '$upstream_addr ${upstream_response_time} \"$request\"';"}}},
    {"given-nginx-bars", "nginx",
     "2.000|1736150402.000|x\n"
     "4.000|1736150414.000|y|z\n",
     .servers = 0, .options = {{[QS_IMPORT_LOG_FORMAT] = "$request_time|$msec|$uri"}}},
    {"given-apache", "apache",
     "2000000 192.0.2.1 [06/Jan/2025:08:00:00 +0000] \"GET / HTTP/1.1\" 200 http://a\n"
     "4000000 192.0.2.1 [06/Jan/2025:08:00:10 +0000] \"GET / HTTP/1.1\" 200 http://b\n",
     .servers = 2,
     .options = {{[QS_IMPORT_LOG_FORMAT] =
                      "LogFormat \"%D %h %t \\\"%r\\\" %>s %{BALANCER_WORKER_NAME}e\" timed"}}},
    {"given-apache-end", "apache",
     "2025-01-06 08:00:02.500\t2000 5%\n"
     "2025-01-06 08:00:14.500\t4000 5%\n",
     .servers = 0,
     .options = {{[QS_IMPORT_LOG_FORMAT] = "%{end:%F %T}t.%{end:msec_frac}t\\t%{ms}T %b%%"}}},
};

static void test_form(gconstpointer data)
{
    const Form *form = data;
    g_auto(QsReading) reading = qs_test_read_text(form->text, &form->options, NULL);
    qs_assert_jobs(&reading, 2, 3, 10);
    qs_assert_close(qs_trace_durations(reading.trace)[0], 2, 1e-9);
    g_assert_cmpstr(reading.report->format_key, ==, form->format);
    g_assert_cmpuint(qs_count_names(qs_trace_log(reading.trace)->servers), ==, form->servers);
    g_assert_cmpuint(reading.report->n_skipped, ==, form->skipped);
}

static void test_questions(void)
{
    static const char *const cases[][2] = {
        {"192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 2000\n"
         "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 4000\n",
         "--unit"},
        {"192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 77 2000\n"
         "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 88 4000\n",
         "Column 12 starts with 2000, 4000"},
        {"192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 3.000 0.001 2.000\n"
         "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 4.000 0.000 4.000\n",
         "--log-format"},
        {"192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 3.000 0.001\n"
         "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 4.000 0.000\n",
         "--duration"},
        {"{\"resourceSpans\":[{\"resource\":{\"attributes\":[{\"key\":\"host\",\"value\":{"
         "\"stringValue\":\"h\"}},{\"key\":\"service.name\",\"value\":{\"stringValue\":\"shop\"}}]}"
         ",\"scopeSpans\":[{\"spans\":[{\"kind\":2,\"name\":\"a\",\"startTimeUnixNano\":"
         "\"1736150400000000001\",\"endTimeUnixNano\":1736150402000000001},{\"kind\":3,\"name\":"
         "\"a\",\"startTimeUnixNano\":\"1736150400000000001\",\"endTimeUnixNano\":"
         "1736150401000000001}]}]}]}\n"
         "{\"resourceSpans\":[{\"resource\":{\"attributes\":[{\"key\":\"host\",\"value\":{"
         "\"stringValue\":\"h\"}},{\"key\":\"service.name\",\"value\":{\"stringValue\":\"db\"}}]},"
         "\"scopeSpans\":[{\"spans\":[{\"kind\":2,\"name\":\"a\",\"startTimeUnixNano\":"
         "\"1736150400000000001\",\"endTimeUnixNano\":1736150401000000001}]}]}]}\n"
         "{\"resourceSpans\":[{\"resource\":{\"attributes\":[{\"key\":\"host\",\"value\":{"
         "\"stringValue\":\"h\"}},{\"key\":\"service.name\",\"value\":{\"stringValue\":\"shop\"}}]}"
         ",\"scopeSpans\":[{\"spans\":[{\"kind\":2,\"name\":\"a\",\"startTimeUnixNano\":"
         "\"1736150410000000001\",\"endTimeUnixNano\":1736150414000000001}]}]}]}\n",
         "--where service="},
        {"1736150400 GET 5120 0.5\n"
         "1736150401 GET 312 0.7\n",
         "--duration"},
        {"2025-01-06T08:00:00,5120,0.5\n"
         "2025-01-06T08:00:01,312,0.7\n",
         "--duration"},
        {"1736150400,200,0.5\n"
         "1736150401,404,0.7\n"
         "1736150402,200,0.1\n",
         "--duration"},
        {"1736150400 443 0.5\n"
         "1736150401 443 0.7\n",
         "--duration"},
        {"Jan 6 08:00:00 host app[12]: took 17 of 30\n"
         "Jan 6 08:00:05 host app[12]: took 9 of 30\n",
         "--duration"},
        {"7|a|1|COMPLETED|1:0\n7.batch|b|1|FAILED|2:0\n", "--duration"},
        {"c - - [06/Jan/2025:08:00:00 +0000] \"GET /\" 200 5 uct=0.001\n", "--duration"},
        {"time,size\n"
         "08:00:09,5\n"
         "08:00:01,7\n",
         "--duration"},
        {"{\"a\":1.5,\"b\":7}\n"
         "{\"a\":2.5,\"b\":9}\n",
         "Column 1 starts with 1.5, 2.5"},
        {"7|2025-01-06T08:00:00|01:00:00|COMPLETED\n"
         "9|2025-01-06T08:00:10|02:00:00|FAILED\n",
         "--duration"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(QsReading) reading = qs_test_read_text(cases[i][0], NULL, NULL);
        if (!g_error_matches(reading.error, QS_ERROR, QS_ERROR_AMBIGUOUS))
            g_error("Nothing is asked about %s", cases[i][0]);
        qs_assert_holds(reading.error->message, cases[i][1]);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" \"-\"\n"
         "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" \"10.0.0.1\"\n",
         "$request_time"},
        {"192.0.2.1 - - [06/Jan/2025:08:00:02 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 443\n"
         "192.0.2.1 - - [06/Jan/2025:08:00:14 +0000] \"GET /a?b=c HTTP/1.1\" 200 5 \"-\" \"a "
         "\\\"b\\\" c\" 443\n",
         "%D"},
        {"2025-01-06,08:00:09\n"
         "2025-01-06,08:00:01\n",
         "No duration"},
        {"status\n"
         "200\n"
         "404\n",
         "No duration"},
        {"bytes\n"
         "5120\n"
         "312\n",
         "No duration"},
        {"{\"id\":7,\"port\":80}\n"
         "{\"id\":9,\"port\":81}\n",
         "No duration"},
        {"Type,Name,Request Count,Median Response Time,Min Response Time,Requests/s\n"
         "GET,/,9,40,20,1.5\n",
         "Locust"},
        {"       Value     Percentile TotalCount 1/(1-Percentile)\n"
         "\n"
         "       0.016 0.000000000000          1           1.00\n"
         "       0.980 0.100000000000       4723           1.11\n",
         "histogram"},
        {"Percentage served,Time in ms\n"
         "0,1.5\n"
         "1,2.5\n",
         "summary"},
        {"Label,# Samples,Average,Median,90% Line,Min,Max\n"
         "a,5,20,18,30,9,40\n",
         "summary"},
        {"{\n"
         "\"metrics\": {\"http_req_duration\": {\"avg\": 2, \"min\": 1, \"med\": 2, \"max\": 3, "
         "\"p(90)\": 3}}\n"
         "}\n",
         "summary"},
        {"{\"latencies\":{\"total\":90,\"mean\":9,\"50th\":8,\"95th\":12,\"max\":13},\"duration\":"
         "5000000000,\"requests\":10}\n",
         "summary"},
        {"# TYPE a_seconds summary\n"
         "a_seconds{quantile=\"0.5\"} 0.05\n"
         "a_seconds_sum 17\n"
         "a_seconds_count 200\n",
         "Prometheus"},
        {"Jan  6 08:00:00 lb haproxy[1]: Connect from 192.0.2.1:5 to 192.0.2.2:80 (www/HTTP)\n",
         "option httplog"},
        {"# pxname,svname,check_duration,ttime\nw,a,1,90\nw,b,2,80\n", "summary"},
        {"[[0,1.5],[1,2.5]]", "no objects"},
        {"<?xml version=\"1.0\"?>\n"
         "<!DOCTYPE a [<!ENTITY b \"7\">]>\n"
         "<a><job duration=\"&b;\"/></a>\n",
         "DOCTYPE"},
        {"<?xml version=\"1.0\"?>\n"
         "<a>\n"
         "<job duration=\"1\"></b>\n"
         "<job duration=\"2\"/>\n"
         "</a>\n",
         "line 3"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i][1]);
        qs_assert_refused(cases[i][0], NULL, cases[i][1]);
    }
    qs_assert_refused("a b\n", QS_GIVEN([QS_IMPORT_LOG_FORMAT] = "$msec $request_time"),
                      "No line fits");
    qs_assert_refused("a b\n", QS_GIVEN([QS_IMPORT_LOG_FORMAT] = "combined"), "must have");
    qs_assert_refused("a 200\n", QS_GIVEN([QS_IMPORT_LOG_FORMAT] = "%h %>s"), "no durations");
}
// NOLINTEND(bugprone-suspicious-missing-comma)

static void test_visits(void)
{
    g_auto(QsReading) reading = qs_test_read_text(
        "Jan  6 08:00:00 lb2 haproxy[1]: c:1 [06/Jan/2025:08:00:01.000] w s/web10 1/20/4/500/650 "
        "200\n"
        "Jan  6 08:00:00 lb1 haproxy[1]: c:1 [06/Jan/2025:08:00:00.500] w s/web10 0/0/0/0/0 200\n"
        "Jan  6 08:00:00 lb1 haproxy[1]: c:1 [06/Jan/2025:08:00:00.000] w s/web9 0/0/0/250/250 "
        "200\n",
        NULL, NULL);
    qs_assert_jobs(&reading, 2, 0.375, 1);
    const QsTraceLog *log = qs_trace_log(reading.trace);
    const QsLoggedVisit *visits = qs_trace_jobs(reading.trace)->visits;
    g_assert_cmpstr(log->format, ==, "haproxy");
    g_assert_cmpstrv(log->servers, ((const char *[]){"s/web9", "s/web10", NULL}));
    g_assert_cmpstr(log->balancers[visits[0].balancer], ==, "lb1");
    g_assert_cmpstr(log->balancers[visits[1].balancer], ==, "lb2");
    g_assert_true(log->has_totals && log->has_delays && visits[0].server == 0 &&
                  visits[1].server == 1);
    qs_assert_close(visits[1].delay, 0.025, 1e-7);
    qs_assert_close(visits[1].extra, 0.15, 1e-7);

    const QsJobs *instant = qs_trace_instant_requests(reading.trace);
    g_assert_true(instant->count == 1 && instant->arrivals[0] == 0.5 &&
                  instant->visits[0].server == 1);
    g_assert_cmpuint(reading.report->skipped[QS_SKIP_NOT_POSITIVE].count, ==, 1);
    qs_assert_says(reading.report->warnings, "33.3% of the log is written as lasting 0 ms");
}

static void test_given_server_and_total(void)
{
    g_auto(QsReading) reading = qs_test_read_text(
        "end,work,all,box\n10,2000,7000,a\n20,4000,4000,b\n",
        QS_GIVEN([QS_IMPORT_TOTAL] = "all", [QS_IMPORT_SERVER] = "box", [QS_IMPORT_UNIT] = "ms"),
        NULL);
    qs_assert_jobs(&reading, 2, 3, 13);
    qs_assert_close(qs_trace_jobs(reading.trace)->visits[0].extra, 5, 0);
    g_assert_cmpstr(qs_trace_log(reading.trace)->servers[1], ==, "b");
}

static void test_doubts(void)
{
    g_auto(QsReading) bare = qs_test_read_text("duration\n5\n", NULL, NULL);
    g_assert_cmpstr(qs_trace_log(bare.trace)->assumed_unit, ==, "s");
    g_auto(QsReading) named = qs_test_read_text("duration_ms\n5\n", NULL, NULL);
    g_assert_null(qs_trace_log(named.trace)->assumed_unit);

    const char *line = "a - - [06/Jan/2025:08:00:00 +0000] \"GET /\" 200 5 17139\n";
    g_auto(QsReading) slow = qs_test_read_text(line, QS_GIVEN([QS_IMPORT_UNIT] = "s"), NULL);
    qs_assert_says(slow.report->alarms, "4.8 hours");

    g_auto(QsReading) mixed =
        qs_test_read_text("c:1 [06/Jan/2025:08:00:01.000] w app/a 0/0/0/5/5 200\nc:1 "
                          "[06/Jan/2025:08:00:02.000] w img/a 0/0/0/5/5 200\n",
                          NULL, NULL);
    qs_assert_says(mixed.report->warnings, "“app”, “img”");

    g_auto(QsReading) grouped =
        qs_test_read_text("JobID|ElapsedRaw\n1|250.117\n2|83\n", NULL, NULL);
    qs_assert_jobs(&grouped, 2, 125100, NAN);
}

static void test_nesting(void)
{
    static const char *const shapes[][3] = {
        {"", "[", ""},
        {"{\"a\":", "{\"a\":", ""},
        {"{\"duration\":1}\n{\"a\":", "[", "\n"},
        {"{\"duration\":1}\n", "{\"a\":", "\n"},
        {"<a>", "<a>", ""},
    };
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(shapes); i++) {
        g_autoptr(GString) text = g_string_new(shapes[i / 2][0]);
        for (guint depth = 0; depth < (i % 2 ? 100000 : QS_MAX_IMPORT_NESTING + 1); depth++)
            g_string_append(text, shapes[i / 2][1]);
        qs_assert_refused(g_string_append(text, shapes[i / 2][2])->str, NULL, "limit of 64 levels");
    }
}

static void test_many_servers(void)
{
    g_autoptr(GString) text = g_string_new("duration,server\n");
    for (guint i = 0; i <= QS_MAX_TRACE_NAMES; i++)
        g_string_append_printf(text, "2,s%u\n", i);
    qs_assert_refused(text->str, QS_GIVEN([QS_IMPORT_SERVER] = "2"), "limit of 50000");
    /* A column that only its name suggests must not cost the user the file. */
    g_auto(QsReading) guessed = qs_test_read_text(text->str, NULL, NULL);
    qs_assert_jobs(&guessed, QS_MAX_TRACE_NAMES + 1, 2, NAN);
    qs_assert_says(guessed.report->warnings, "No column is taken as the server");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autofree char *path = g_strconcat("/import/formats/", forms[i].name, NULL);
        g_test_add_data_func(path, &forms[i], test_form);
    }
    g_test_add_func("/import/formats/questions", test_questions);
    g_test_add_func("/import/formats/refusals", test_refusals);
    g_test_add_func("/import/formats/visits", test_visits);
    g_test_add_func("/import/formats/given-server-and-total", test_given_server_and_total);
    g_test_add_func("/import/formats/doubts", test_doubts);
    g_test_add_func("/import/formats/nesting", test_nesting);
    g_test_add_func("/import/formats/many-servers", test_many_servers);
    return g_test_run();
}
