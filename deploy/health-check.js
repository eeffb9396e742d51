// Exits with 0 if the daemon answers at /healthz, and otherwise with 1. WAVELOOM_HEALTH_URL says where it listens.
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import process from 'node:process';

const TIMEOUT_MS = 5000;
const url = process.env.WAVELOOM_HEALTH_URL || 'http://127.0.0.1:7373/healthz';

try {
  // Nothing secret is sent, and a certificate is seldom made out to the loopback address.
  const options = { timeout: TIMEOUT_MS, rejectUnauthorized: false };
  const request = (url.startsWith('https:') ? https : http).get(url, options);
  request.on('timeout', () => request.destroy(new Error(`no answer within ${TIMEOUT_MS / 1000} s`)));
  const [{ statusCode }] = await once(request, 'response');
  if (statusCode !== 200) throw new Error(`the answer has status ${statusCode}`);
  process.exit(0);
} catch (error) {
  process.stderr.write(`${url}: ${error.message}\n`);
  process.exit(1);
}
