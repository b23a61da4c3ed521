package dev.requestarena.memory;

/**
 * An immutable reading of what has been dropped unclosed in this JVM, and freed after the
 * garbage collector found it. What lies in an arena needs no closing, and is not counted.
 *
 * @param leaks the containers, handles and resources
 * @param leakedBytes the native memory that they had
 * @see MemoryResources#leakStatistics()
 */
public record LeakStatistics(long leaks, long leakedBytes) {
}
