package dev.requestarena.memory.internal.reclaim;

import java.lang.ref.Cleaner;
import java.util.concurrent.atomic.LongAdder;

import dev.requestarena.memory.LeakStatistics;

/**
 * Cleans up after owners that were collected unclosed, and counts them. Any thread may
 * use it.
 */
public final class Reclaimer {

	private static final Cleaner CLEANER = Cleaner.create(ReclaimerThread::new);

	private static final LongAdder OWNERS = new LongAdder();

	private static final LongAdder BYTES = new LongAdder();

	private Reclaimer() {
	}

	/**
	 * Runs an action on the reclaimer's thread once an object has been collected.
	 * @param action what to do; it must not refer to the object
	 */
	public static Watch watch(Object owner, Runnable action) {
		return new Watch(owner, action);
	}

	/** Tells whether the caller is such an action. */
	public static boolean isCurrentThread() {
		return Thread.currentThread() instanceof ReclaimerThread;
	}

	/** Counts one owner that was dropped while it had so much native memory. */
	public static void count(long bytes) {
		BYTES.add(bytes);
		OWNERS.increment();
	}

	public static LeakStatistics statistics() {
		return new LeakStatistics(OWNERS.sum(), BYTES.sum());
	}

	/** One action that waits for its object to be collected. */
	public static final class Watch {

		private final Runnable action;

		private final Cleaner.Cleanable registration;

		private boolean cancelled;

		private Watch(Object owner, Runnable action) {
			this.action = action;
			this.registration = CLEANER.register(owner, this::run);
		}

		/** Calls the action off. The object must still be reachable. */
		public void cancel() {
			this.cancelled = true;
			this.registration.clean();
		}

		private void run() {
			try {
				if (!this.cancelled) {
					this.action.run();
				}
			}
			catch (RuntimeException ex) {
				System.getLogger(Reclaimer.class.getName())
					.log(System.Logger.Level.WARNING, "Could not free what was dropped unclosed", ex);
			}
		}

	}

	private static final class ReclaimerThread extends Thread {

		ReclaimerThread(Runnable work) {
			super(null, work, "arena-reclaimer", 0, false);
			setContextClassLoader(null);
		}

	}

}
