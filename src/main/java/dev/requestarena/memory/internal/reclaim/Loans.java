package dev.requestarena.memory.internal.reclaim;

import org.jspecify.annotations.Nullable;

/**
 * The open loans of one borrower, which go back by themselves if it is collected. The
 * borrower guards it.
 */
public final class Loans {

	private @Nullable Loan newest;

	private Reclaimer.@Nullable Watch watch;

	public void add(Loan loan) {
		loan.open = true;
		loan.older = this.newest;
		if (this.newest != null) {
			this.newest.newer = loan;
		}
		this.newest = loan;
	}

	/** Until {@link #repayAll()}, sees to it that the borrower's end repays the loans. */
	public void watch(Object borrower) {
		if (this.watch == null) {
			this.watch = Reclaimer.watch(borrower, this::reclaim);
		}
	}

	/** Repays a loan, unless that has been done. */
	public void repay(Loan loan) {
		if (!loan.open) {
			return;
		}
		loan.open = false;
		if (loan.older != null) {
			loan.older.newer = loan.newer;
		}
		if (loan.newer != null) {
			loan.newer.older = loan.older;
		}
		else {
			this.newest = loan.older;
		}
		loan.repay();
	}

	/** Repays every loan, newest first. */
	public void repayAll() {
		while (this.newest != null) {
			repay(this.newest);
		}
		if (this.watch != null) {
			this.watch.cancel();
			this.watch = null;
		}
	}

	/** A block that has ended with its lender was not leaked. */
	private void reclaim() {
		long leaked = 0;
		while (this.newest != null) {
			leaked += this.newest.source.scope().isAlive() ? this.newest.bytes : 0;
			repay(this.newest);
		}
		if (leaked > 0) {
			Reclaimer.count(leaked);
		}
	}

}
