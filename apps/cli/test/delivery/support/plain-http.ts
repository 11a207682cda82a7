// A plain web server of a folder on port 8080, to compare with.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join, normalize } from 'node:path';

createServer((request, response) => {
  readFile(join(process.argv[2], normalize(request.url ?? '/'))).then(
    (bytes) => response.end(bytes),
    () => response.writeHead(404).end(),
  );
}).listen(8080, '127.0.0.1', () => console.log('Listening'));
