package dev.requestarena.bench;

import java.util.function.IntToLongFunction;

/**
 * One job, done our way and a peer's. Each side takes the number of a data set, and
 * returns a checksum.
 *
 * @param work what both do
 * @param peer who the peer is
 * @param dataSets how many there are
 */
public record Race(String work, String peer, int dataSets, IntToLongFunction ours, IntToLongFunction theirs) {
}
