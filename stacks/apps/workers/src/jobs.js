export const jobs = new EventTarget();
