/**
 * Runs every benchmark and writes the tables.
 */
package dev.requestarena.bench.report;
