// A program that runs mongod for as long as its own standard input stays open. The system closes that pipe when the
// server ends in any way, kill -9 included, so mongod is never left behind.
import { spawn } from 'node:child_process';

const [binary = '', ...args] = process.argv.slice(2);
const mongod = spawn(binary, args, { stdio: 'ignore' });
const stopMongod = (): void => void mongod.kill('SIGTERM');

mongod.on('error', () => process.exit(1));
mongod.on('exit', (code) => process.exit(code ?? 1));
process.stdin.on('close', stopMongod).resume();
process.on('SIGTERM', stopMongod);
