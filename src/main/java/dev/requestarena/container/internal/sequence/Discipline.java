package dev.requestarena.container.internal.sequence;

/** Where a ring takes a new element, and so what kind of container it is. */
public enum Discipline {

	/** At the end: a vector, a deque or a queue. */
	LAST,

	/** At the start: a stack. */
	FIRST,

	/** In heap order: a priority queue. */
	HEAP,

	/** At the end, where the elements are the bytes of {@link Text}. */
	TEXT

}
