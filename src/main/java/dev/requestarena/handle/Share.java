package dev.requestarena.handle;

/** What a shared or weak pointer holds. For an alias, the two are of different values. */
record Share<T>(Ownership ownership, Pointer<T> pointer) {

}
