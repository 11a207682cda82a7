// Reed-Solomon beside Debian's python3-zfec, on the same block with the same symbols lost.
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { ReedSolomon } from '@rondocast/fec';
import { objectPackets, ObjectReceiver } from '@rondocast/flute';
import { cpuSeconds, type Figure } from '../figure.js';

const SOURCE = 64;
const PARITY = 16;
const SYMBOL_BYTES = 1400;
const BLOCK_BYTES = SOURCE * SYMBOL_BYTES;
const BLOCKS = 500;
const RUNS = 5;

/** Every fourth source symbol is lost, which takes all the parity to repair. */
const LOSS_PERIOD = SOURCE / PARITY;

// zfec gets the most favourable case: it makes only parity, and its symbols are already in the order that it needs.
const ZFEC = `
import json, sys, time, zfec
k, parity, size, period = ${SOURCE}, ${PARITY}, ${SYMBOL_BYTES}, ${LOSS_PERIOD}
source = [sys.stdin.buffer.read(size) for _ in range(k)]
encoder, decoder = zfec.Encoder(k, k + parity), zfec.Decoder(k, k + parity)
symbols, wanted = encoder.encode(source), list(range(k, k + parity))
ids = [i if i % period else k + i // period for i in range(k)]
kept = [symbols[i] for i in ids]
assert decoder.decode(kept, ids) == source
def seconds(work):
    start = time.process_time()
    for _ in range(${BLOCKS}): work()
    return time.process_time() - start
works = [lambda: encoder.encode(source, wanted), lambda: decoder.decode(kept, ids)]
print(json.dumps([min(seconds(work) for _ in range(${RUNS})) for work in works]))
`;

function secondsFor(work: () => unknown): Promise<number> {
  return cpuSeconds(() => {
    for (let block = 0; block < BLOCKS; block++) work();
  }, RUNS);
}

function rate(name: string, seconds: number): Figure {
  return { name, value: (BLOCKS * BLOCK_BYTES) / seconds / 1e6, unit: 'MB/s' };
}

async function codeFigures(): Promise<Figure[]> {
  const block = new Uint8Array(randomBytes(BLOCK_BYTES));
  const source = Array.from({ length: SOURCE }, (_, i) =>
    block.subarray(i * SYMBOL_BYTES, (i + 1) * SYMBOL_BYTES),
  );
  const code = new ReedSolomon();
  const kept = [
    ...source.map((symbol, i) => (i % LOSS_PERIOD ? symbol : undefined)),
    ...code.encode(source, PARITY),
  ];
  deepStrictEqual(code.decode(kept, SOURCE), source);

  const output = execFileSync('/usr/bin/python3', ['-c', ZFEC], { input: block, encoding: 'utf8' });
  const [zfecEncode, zfecDecode] = JSON.parse(output) as [number, number];
  const encode = await secondsFor(() => code.encode(source, PARITY));
  const decode = await secondsFor(() => code.decode(kept, SOURCE));
  const againstZfec = { unit: '× zfec', target: { atLeast: 3 } };
  return [
    { name: 'Encoding 64 + 16 symbols of 1,400 bytes', value: zfecEncode / encode, ...againstZfec },
    { name: 'Decoding with 16 source symbols lost', value: zfecDecode / decode, ...againstZfec },
    rate('Encoding', encode),
    rate('Decoding', decode),
  ];
}

async function packetFigures(parity: number): Promise<Figure[]> {
  const object = { tsi: 1, toi: 1, bytes: randomBytes(BLOCKS * BLOCK_BYTES), parity };
  const send = await cpuSeconds(() => {
    const packets = objectPackets(object);
    while (!packets.next().done);
  }, RUNS);
  const kept = [...objectPackets(object)].filter((_, i) => parity === 0 || i % 10 !== 0);
  const receive = await cpuSeconds(() => {
    const receiver = new ObjectReceiver();
    for (const packet of kept) receiver.receive(packet);
    deepStrictEqual(receiver.counters.completed, 1);
  }, RUNS);
  return [
    rate(`Making packets, parity ${parity}`, send),
    rate(`Receiving packets, parity ${parity}, ${parity === 0 ? 'none' : '10%'} lost`, receive),
  ];
}

export async function run(): Promise<Figure[]> {
  return [...(await codeFigures()), ...(await packetFigures(0)), ...(await packetFigures(PARITY))];
}
