/**
 * Owning pointers, and a function, promise and task whose state lies in an allocator's
 * memory. Closing a handle plays the part of its C++ destructor.
 */
@NullMarked
package dev.requestarena.handle;

import org.jspecify.annotations.NullMarked;
