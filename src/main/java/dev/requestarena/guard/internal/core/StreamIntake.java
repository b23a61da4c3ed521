package dev.requestarena.guard.internal.core;

import org.jspecify.annotations.Nullable;

import dev.requestarena.web.internal.arena.HeapWatch;

/** The checkpoint of one stream, which is for one thread at a time. */
final class StreamIntake implements HeapWatch.Intake {

	/**
	 * What Spring makes of each field of a form. It does so after the last read, where
	 * there is no checkpoint.
	 */
	private static final int FORM_FIELD_BYTES = 256;

	/** A stream that is read by the byte is checked this often. */
	private static final int BATCH_BYTES = 1024;

	private final Account account;

	private final Activity activity;

	private final boolean form;

	private long position;

	private long unreported;

	private long fields;

	StreamIntake(Account account, Activity activity, boolean form) {
		this.account = account;
		this.activity = activity;
		this.form = form;
	}

	@Override
	public void reading() {
		// All is done once the size of the read is known.
	}

	@Override
	public void took(byte @Nullable [] bytes, int offset, int count) {
		if (this.form && bytes != null) {
			for (int i = offset; i < offset + count; i++) {
				this.fields += (bytes[i] == '&') ? 1 : 0;
			}
		}
		this.unreported += Math.max(count, 0);
		if (this.unreported < BATCH_BYTES) {
			this.account.throwIfStopped(this.activity);
			return;
		}
		long batch = this.unreported;
		this.position += batch;
		this.account.reached(this.position, this.fields * FORM_FIELD_BYTES);
		this.unreported = 0;
		this.fields = 0;
		this.account.pass(this.activity, batch);
	}

}
