package dev.requestarena.memory.internal.lifetime;

/** Something that must end when the memory under it does. */
@FunctionalInterface
public interface Dependent {

	/** Called inside the close of that memory's scope, before the memory is freed. */
	void endWithParent();

}
