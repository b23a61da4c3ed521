package dev.requestarena.memory.internal.system;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

/**
 * Every restricted call of the library. Pointers are passed as {@code long}, which is how
 * all 64-bit platforms pass them.
 */
@SuppressWarnings("restricted")
public final class NativeMemory {

	private static final String OS = System.getProperty("os.name", "");

	private static final boolean HAS_MMAP = OS.startsWith("Linux") || OS.startsWith("Mac");

	private static final MemorySegment EVERYTHING = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

	private static final MethodHandle CALLOC = link("calloc", FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_LONG));

	private static final MethodHandle FREE = link("free", FunctionDescriptor.ofVoid(JAVA_LONG));

	private static final MethodHandle MEMSET = link("memset",
			FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_LONG), Linker.Option.critical(false));

	/**
	 * A critical call holds up safepoints, so one covers tens of microseconds at most.
	 */
	private static final long WIPE_STEP = 1 << 20;

	private NativeMemory() {
	}

	/** Returns a segment with the global scope, which nothing guards. */
	public static MemorySegment at(long address, long bytes) {
		return EVERYTHING.asSlice(address, bytes);
	}

	/** Returns the same memory with the arena's scope in place of its own. */
	public static MemorySegment rebind(MemorySegment segment, Arena arena) {
		return segment.reinterpret(arena, null);
	}

	/** Returns the segment with the memory that follows it, which must have its scope. */
	public static MemorySegment extend(MemorySegment segment, long bytes) {
		return segment.reinterpret(bytes);
	}

	/** Runs the action inside the call that closes the scope, once access has ended. */
	public static void onClose(MemorySegment.Scope scope, Runnable action) {
		MemorySegment.NULL.reinterpret(new ScopeCarrier(scope), (ignored) -> action.run());
	}

	/** Returns zeroed memory from the C heap, or 0. */
	public static long calloc(long bytes) {
		try {
			return (long) CALLOC.invokeExact(1L, bytes);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	public static void free(long address) {
		try {
			FREE.invokeExact(address);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	/** Zeroes memory with the C library's routine, which uses the widest stores. */
	public static void wipe(long address, long bytes) {
		try {
			for (long done = 0; done < bytes; done += WIPE_STEP) {
				long _ = (long) MEMSET.invokeExact(address + done, 0, Math.min(WIPE_STEP, bytes - done));
			}
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	public static boolean canMap() {
		return HAS_MMAP;
	}

	public static long pageSize() {
		try {
			return HAS_MMAP ? (int) Posix.PAGE_SIZE.invokeExact() : 4096;
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	/** Returns zeroed pages from the kernel, or 0. */
	public static long map(long bytes) {
		try {
			long address = (long) Posix.MMAP.invokeExact(0L, bytes, Posix.READ_WRITE, Posix.PRIVATE_ANONYMOUS, -1, 0L);
			return (address != -1) ? address : 0;
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	public static void unmap(long address, long bytes) {
		try {
			if (bytes > 0 && (int) Posix.MUNMAP.invokeExact(address, bytes) != 0) {
				// At its cap on mappings the kernel cannot split one, but can drop the
				// pages.
				int _ = (int) Posix.MADVISE.invokeExact(address, bytes, Posix.DONT_NEED);
			}
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	private static MethodHandle link(String name, FunctionDescriptor descriptor, Linker.Option... options) {
		Linker linker = Linker.nativeLinker();
		return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), descriptor, options);
	}

	private static RuntimeException unchecked(Throwable failure) {
		if (failure instanceof Error error) {
			throw error;
		}
		return (failure instanceof RuntimeException runtime) ? runtime : new IllegalStateException(failure);
	}

	/** Linked on first use, so never where these functions are missing. */
	private static final class Posix {

		static final int READ_WRITE = 0x1 | 0x2;

		static final int PRIVATE_ANONYMOUS = 0x2 | (OS.startsWith("Mac") ? 0x1000 : 0x20);

		static final int DONT_NEED = 4;

		static final MethodHandle PAGE_SIZE = link("getpagesize", FunctionDescriptor.of(JAVA_INT));

		static final MethodHandle MMAP = link("mmap",
				FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG));

		static final MethodHandle MUNMAP = link("munmap", FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_LONG));

		static final MethodHandle MADVISE = link("madvise",
				FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_INT));

	}

	/** {@code reinterpret} takes an arena, of which it uses only the scope. */
	private record ScopeCarrier(MemorySegment.Scope scope) implements Arena {

		@Override
		public MemorySegment allocate(long byteSize, long byteAlignment) {
			throw new UnsupportedOperationException();
		}

		@Override
		public void close() {
			throw new UnsupportedOperationException();
		}

	}

}
