/**
 * JMH benchmarks of the production classes beside their peers.
 */
package dev.requestarena.bench;
