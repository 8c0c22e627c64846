import { chromium } from 'playwright-core';
import { findBrowser } from './programs.mjs';

/** A headless browser that can reach nothing but this machine. */
export function launchBrowser() {
  const args = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  return chromium.launch({ executablePath: findBrowser(), args });
}
