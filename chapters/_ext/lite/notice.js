// @ts-check
/* One notice at a time, at the foot of the window. */
import { button, make } from "../runner/dom.js";

export const dismiss = () => document.getElementById("kernel-notice")?.remove();

/**
 * @param {(string | Node)[]} message
 * @param {HTMLElement[]} buttons
 */
export function notify(message, ...buttons) {
  dismiss();
  const parts = [make("p", {}, ...message), ...buttons, button("Close", dismiss)];
  const notice = make("div", { id: "kernel-notice", role: "alert" }, ...parts);
  document.body.append(notice);
  return notice;
}
