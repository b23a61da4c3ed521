package dev.requestarena.guard.internal.core;

import dev.requestarena.web.internal.arena.HeapWatch;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoint of a body that declares a great length. A caching filter allocates all
 * of that after the first read, so such bodies get from there to their second one at a
 * time, and each is judged before the next. No client is waited for in between.
 */
final class LongBodyIntake implements HeapWatch.Intake {

	private final HeapWatch.Intake intake;

	private final long length;

	private final Account account;

	private final Pauses pauses;

	private int reads;

	LongBodyIntake(HeapWatch.Intake intake, long length, Account account, Pauses pauses) {
		this.intake = intake;
		this.length = length;
		this.account = account;
		this.pauses = pauses;
	}

	@Override
	public void reading() {
		if (this.reads == 1) {
			this.reads++;
			try {
				this.account.passAfterBuffer(this.length);
			}
			finally {
				this.pauses.endTurn(this.account);
			}
		}
	}

	@Override
	public void took(byte @Nullable [] bytes, int offset, int count) {
		this.intake.took(bytes, offset, count);
		if (this.reads == 0) {
			this.reads++;
			this.pauses.takeTurn(this.account);
		}
	}

}
