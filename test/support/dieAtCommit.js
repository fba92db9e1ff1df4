// Loaded into a server, which is then killed just as it would send its first commit.
import { Socket } from 'node:net';

const { write } = Socket.prototype;

Socket.prototype.write = function (chunk, ...rest) {
  if (chunk.includes('commitTransaction')) process.kill(process.pid, 'SIGKILL');
  return write.call(this, chunk, ...rest);
};
