package dev.requestarena.web.internal.arena;

import java.io.InputStream;

import jakarta.servlet.http.Part;
import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.LimitException;

/**
 * The heap guard's view of one request. A method that is called a checkpoint may wait,
 * and throws a {@link LimitException} if the request is stopped.
 */
public interface HeapWatch {

	/** Counts this thread's allocations for the request, until the result is run. */
	Runnable enter();

	/** Returns the checkpoint for the server's stream of a body with a length, or -1. */
	Intake intake(long length, boolean form);

	/** Returns a body whose reads are checkpoints. */
	InputStream watched(InputStream body);

	/** Returns a part whose reads are checkpoints. */
	Part watched(Part part);

	/** The checkpoint before output goes to the server. */
	void writing(int bytes);

	/**
	 * Returns the refusal, if a checkpoint has thrown one that is still to be answered.
	 */
	@Nullable LimitException stop();

	/** Lifts the stop, so that the refusal can be written and filters can finish. */
	void answered();

	void end();

	/** The checkpoints around each read from one stream. */
	interface Intake {

		/** Precedes a read, which may block. */
		void reading();

		/**
		 * Takes note of a read.
		 * @param bytes what was read, if it is at hand
		 * @param count how much, or -1 at the end
		 */
		void took(byte @Nullable [] bytes, int offset, int count);

	}

}
