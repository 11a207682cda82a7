// One set of synthetic fetches, and the ways in which servers, proxies and CDNs would log it.

const AGENTS = [
  'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko)',
  'VLC/3.0.18 LibVLC/3.0.18',
];

/** The fetches of viewers who each start `title` at `time`, among failures and fetches that are no video. */
export function fetchesOf(viewings) {
  return viewings
    .flatMap(({ time, title }, viewer) =>
      [
        [0, `/vod/${title}/master.m3u8?token=${viewer}`, 200],
        [1, `/vod/${title}/720p/index.m3u8`, 200],
        ...[0, 1, 2, 3].map((segment) => [
          2 + 4 * segment,
          `/vod/${title}/720p/seg${segment}.ts`,
          segment ? 200 : 206,
        ]),
        [3, '/logo.png', 200],
        [4, '/vod/gone/master.m3u8', 404],
        [5, '/vod/probed/master.m3u8', 200, 'HEAD'],
      ].map(([after, path, status, method = 'GET']) => ({
        seconds: time + after,
        viewer,
        path,
        status,
        method,
      })),
    )
    .sort((a, b) => a.seconds - b.seconds)
    .map((fetch, row) => {
      const date = new Date(Date.UTC(2024, 2, 13, 20) + fetch.seconds * 1000);
      const iso = date.toISOString();
      const [day, clock] = [iso.slice(0, 10), iso.slice(11, 19)];
      const ip = fetch.viewer % 3 === 2 ? `2001:db8::${fetch.viewer}` : `192.0.2.${fetch.viewer + 1}`;
      const port = 40_000 + row;
      return {
        ...{ ...fetch, row, date, iso, day, clock, ip, port, epoch: date.getTime() / 1000 },
        socket: ip.includes(':') ? `[${ip}]:${port}` : `${ip}:${port}`,
        clf: `${day.slice(8)}/Mar/2024:${clock}`,
        request: `${fetch.method} ${fetch.path} HTTP/1.1`,
        url: `https://video.example${fetch.path}`,
        agent: AGENTS[fetch.viewer % 2],
        bytes: [404, 200, 91_234][row % 3],
        proxy: `198.51.100.${row % 7}`,
        upstream: `10.0.0.${row % 5}`,
      };
    });
}

const json = JSON.stringify;
const combined = (f, ip = f.ip) =>
  `${ip} - - [${f.clf} +0000] "${f.request}" ${f.status} ${f.bytes} "https://video.example/watch" "${f.agent}"`;
const caddy = (f) => ({
  request: {
    ...{
      remote_ip: f.ip,
      remote_port: `${f.port}`,
      proto: 'HTTP/2.0',
      method: f.method,
      host: 'video.example',
    },
    ...{ uri: f.path, headers: { Referer: ['https://video.example/watch'], 'User-Agent': [f.agent] } },
  },
  ...{ duration: 0.002, size: f.bytes, status: f.status, resp_headers: { Date: [f.date.toUTCString()] } },
});
const w3c = (f) =>
  `${f.day} ${f.clock} 203.0.113.1 ${f.method} ${f.path.split('?')[0]} - 443 - ${f.ip} ${f.agent.replaceAll(' ', '+')} - ${f.status} 0 0 ${f.row}`;

/** Each is [a row, and perhaps what stands above the rows]. */
export const LAYOUTS = {
  'nginx behind proxies': [(f) => `${combined(f, f.proxy)} "${f.ip}, ${f.proxy}"`],
  'nginx with upstreams': [
    (f) => `${combined(f)} 312 0.004 [default-vod-80] [] ${f.upstream}:8080 9 0.004 200 a${f.row}f`,
  ],
  'nginx through syslog': [(f) => `Mar 13 ${f.clock} 203.0.113.1 nginx: ${combined(f)}`],
  'nginx in a container': [(f) => json({ log: `${combined(f)}\n`, stream: 'stdout', time: f.iso })],
  'nginx with bars': [(f) => [f.iso, f.ip, f.status, f.bytes, f.request, '0.004', f.agent].join('|')],
  'nginx as JSON': [
    (f) =>
      json({
        ...{
          time_local: `${f.clf} +0000`,
          remote_addr: f.proxy,
          http_x_forwarded_for: f.ip,
          request: f.request,
        },
        ...{
          status: `${f.status}`,
          request_time: 0.004,
          upstream_addr: `${f.upstream}:80`,
          http_user_agent: f.agent,
        },
      }),
  ],
  'Apache with host names': [(f) => `video.example:443 ${combined(f, `pc${f.viewer}.example.net`)}`],
  Caddy: [
    (f) => json({ level: 'info', ts: f.epoch, msg: 'handled request', ...caddy(f) }),
    '{"level":"info","ts":1710359000,"msg":"serving"}',
  ],
  "Caddy's console": [
    (f) =>
      `${f.day.replaceAll('-', '/')} ${f.clock}.000\tINFO\thttp.log.access\thandled request\t${json(caddy(f))}`,
  ],
  Envoy: [
    (f) =>
      `[${f.iso}] "${f.request}" ${f.status} - 0 ${f.bytes} 5 4 "${f.ip}" "${f.agent}" "id-${f.row}" "video.example" "${f.upstream}:80"`,
  ],
  'Envoy in a mesh': [
    (f) =>
      `[${f.iso}] "${f.request}" ${f.status} - via_upstream - "-" 0 ${f.bytes} 5 4 "-" "${f.agent}" "id-${f.row}" "vod:80" "${f.upstream}:8080" outbound|80||vod 10.1.0.1:${f.port} 10.1.0.1:8443 ${f.socket} - default`,
  ],
  HAProxy: [
    (f) =>
      `Mar 13 ${f.clock} lb haproxy[14]: ${f.ip}:${f.port} [${f.clf}.000] fe~ be/s${f.row % 2} 0/0/1/${f.row}/9 ${f.status} ${f.bytes} - - ---- 1/1/0/1/0 0/0 {video.example|${f.agent}} "${f.request}"`,
    'Mar 13 19:00:00 lb haproxy[14]: Proxy fe started.',
  ],
  Squid: [
    (f) =>
      `${f.epoch}.000 ${f.bytes} ${f.ip} TCP_MISS/${f.status} ${f.bytes} ${f.method} ${f.url} - HIER_DIRECT/${f.upstream} video/mp2t`,
  ],
  Traefik: [
    (f) =>
      `${combined(f).replace(/"https.*/, '"-" "-"')} ${f.row} "vod@docker" "http://${f.upstream}:80" 3ms`,
  ],
  IIS: [
    w3c,
    '#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(User-Agent) cs(Referer) sc-status sc-substatus sc-win32-status time-taken',
  ],
  'IIS without its header': [w3c],
  "IIS's own format": [
    (f) =>
      `${f.ip}, -, 03/${f.day.slice(8)}/24, ${f.clock}, W3SVC2, WEB1, 203.0.113.1, 45, 163, 3223, ${f.status}, 0, ${f.method}, ${f.path}, -,`,
  ],
  'a cloud load balancer': [
    (f) =>
      `https ${f.iso} app/vod/50dc ${f.ip}:${f.port} ${f.upstream}:80 0.001 0.048 0.000 ${f.status} ${f.status} 0 ${f.bytes} "${f.method} https://video.example:443${f.path} HTTP/1.1" "${f.agent}" ECDHE-RSA TLSv1.2 arn:x:y "Root=1-${f.row}" "-" 1 ${f.iso} "forward" "-" "-" "${f.upstream}:80" "${f.status}"`,
  ],
  'an object store': [
    (f) =>
      `79a5 bucket [${f.clf} +0000] ${f.ip} - 3E${f.row} REST.GET.OBJECT ${f.path.slice(1)} "${f.request}" ${f.status} - ${f.bytes} 113 7 - "-" "${f.agent}" -`,
  ],
  CloudFront: [
    (f) =>
      [
        f.day,
        f.clock,
        'LHR3-C2',
        f.bytes,
        f.ip,
        f.method,
        'd1.example',
        f.path.split('?')[0],
        f.status,
        '-',
        encodeURI(f.agent),
        'Hit',
        `r${f.row}==`,
        'video.example',
        '0.001',
        '-',
        f.port,
      ].join('\t'),
    '#Version: 1.0\n#Fields: date time x-edge-location sc-bytes c-ip cs-method cs(Host) cs-uri-stem sc-status cs(Referer) cs(User-Agent) x-edge-result-type x-edge-request-id x-host-header time-taken x-forwarded-for c-port',
  ],
  Cloudflare: [
    (f) =>
      json({
        ...{
          CacheResponseStatus: f.row % 2 ? f.status : 0,
          ClientIP: f.ip,
          ClientRequestMethod: f.method,
          ClientRequestReferer: 'https://video.example/a.m3u8',
          ClientRequestURI: f.path,
        },
        ...{
          ClientSrcPort: f.port,
          EdgeResponseBytes: f.bytes,
          EdgeResponseStatus: f.status,
          EdgeServerIP: f.proxy,
          EdgeStartTimestamp: f.epoch * 1e9,
          OriginIP: f.upstream,
          OriginResponseStatus: 0,
        },
      }),
  ],
  Fastly: [
    (f) =>
      `<134>${f.iso} cache-lhr1 vod[31]: ${f.ip} "-" "-" [${f.clf} +0000] "${f.request}" ${f.status} ${f.bytes}`,
  ],
  'Google Cloud': [
    (f) =>
      json({
        httpRequest: {
          latency: '0.01s',
          remoteIp: f.ip,
          requestMethod: f.method,
          requestUrl: f.url,
          responseSize: `${f.bytes}`,
          serverIp: f.upstream,
          status: f.status,
          userAgent: f.agent,
        },
        ...{
          jsonPayload: { statusDetails: 'response_from_cache' },
          receiveTimestamp: new Date(f.epoch * 1000 + f.row).toISOString(),
          timestamp: f.iso,
        },
      }),
  ],
  'a search index': [
    (f) =>
      json({
        _source: {
          '@timestamp': f.iso,
          event: { action: 'access' },
          source: { ip: f.ip, port: f.port },
          url: { original: f.path },
          http: { request: { method: f.method }, response: { status_code: f.status } },
        },
      }),
  ],
  'names with values': [
    (f) =>
      `${f.iso} router: at=info method=${f.method} path="${f.path}" host=video.example fwd="${f.ip}" service=4ms status=${f.status} bytes=${f.bytes}`,
  ],
  'a table with a title too': [
    (f) => [f.iso, f.ip, f.path.split('/')[2], f.path, f.method, f.status].join(),
    'time,client,title,url,method,status',
  ],
  'a table with no clients': [(f) => [f.iso, f.request, f.status].join(), 'time,request,status'],
};
