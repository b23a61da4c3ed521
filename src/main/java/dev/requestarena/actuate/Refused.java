package dev.requestarena.actuate;

/** Requests refused by their own limit (413) and by the total limit (503). */
record Refused(long overLimit, long poolFull) {
}
