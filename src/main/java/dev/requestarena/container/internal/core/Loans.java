package dev.requestarena.container.internal.core;

import java.util.Arrays;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.Attachments;

/**
 * The element that each container at one depth has handed out last. Views come and go, so
 * the loans of nested containers are kept from the outermost one, level below level.
 * <p>
 * Several threads may read a container, and the first of them may find a change that was
 * made before. So all levels share a lock, under which elements are read and written
 * back.
 */
final class Loans {

	/** So many containers of one depth have a loan at once, which bounds the heap. */
	private static final int PER_LEVEL = 8;

	private final Family family;

	/** The newest first, with gaps. */
	private @Nullable Loan[] loans = new Loan[1];

	private volatile @Nullable Loans deeper;

	Loans() {
		this(new Family());
	}

	private Loans(Family family) {
		this.family = family;
	}

	/** Returns the level of the containers that are elements in a store. */
	static Loans within(Store home) {
		if (Attachments.of(home) instanceof Loans loans) {
			return loans;
		}
		// The parent is no container, but a handle or slots.
		Loans loans = new Loans();
		Attachments.attach(home, loans);
		return loans;
	}

	/** Lets the views that are read through an alias find the level below this one. */
	void passOnTo(Store alias) {
		Loans below = deeper();
		for (Store store = alias; Attachments.of(store) == null; store = store.inner()) {
			Attachments.attach(store, below);
		}
	}

	/** Tells whether a store is that of this level's container, or of one within. */
	@SuppressWarnings("ReferenceEquality")
	boolean encloses(Store store) {
		return Attachments.of(store) instanceof Loans level && level.family == this.family;
	}

	private Loans deeper() {
		synchronized (this.family) {
			Loans below = this.deeper;
			if (below == null) {
				below = new Loans(this.family);
				this.deeper = below;
			}
			return below;
		}
	}

	@Nullable Loan of(Contents lender) {
		for (Loan loan : this.loans) {
			if (loan != null && loan.lender.isSameAs(lender)) {
				return loan;
			}
		}
		return null;
	}

	/** Hands out an element of settled contents: the same object, if it is the last. */
	Object lend(Contents lender, long position, long slot) {
		synchronized (this.family) {
			Loan last = of(lender);
			if (last != null && last.slot() == slot) {
				return last.value;
			}
			Loan loan = lender.newLoan(position);
			if (!this.family.paused) {
				this.family.hasLent = true;
				putFirst(loan, last);
			}
			return loan.value;
		}
	}

	@SuppressWarnings("ReferenceEquality")
	private void putFirst(Loan loan, @Nullable Loan last) {
		int index = 0;
		while (index < this.loans.length && this.loans[index] != last) {
			index++;
		}
		if (index == PER_LEVEL) {
			settle(this.loans[--index]);
		}
		else if (index == this.loans.length) {
			this.loans = Arrays.copyOf(this.loans, PER_LEVEL);
		}
		System.arraycopy(this.loans, 0, this.loans, 1, index);
		this.loans[0] = loan;
	}

	/** Writes back what a container, or any that may lie within it, has handed out. */
	void settle(Contents lender) {
		if (this.family.hasLent) {
			synchronized (this.family) {
				settleDeeper();
				settle(of(lender));
			}
		}
	}

	private void settleDeeper() {
		Loans below = this.deeper;
		if (below != null) {
			below.settleDeeper();
			for (Loan loan : below.loans) {
				below.settle(loan);
			}
		}
	}

	/** A change that cannot be stored is reported once, and given up. */
	private void settle(@Nullable Loan loan) {
		try {
			if (loan != null && !loan.settle()) {
				end(loan);
			}
		}
		catch (WrongThreadException ex) {
			throw ex;
		}
		catch (RuntimeException | Error ex) {
			end(loan);
			throw ex;
		}
	}

	@SuppressWarnings("ReferenceEquality")
	void end(@Nullable Loan loan) {
		for (int i = 0; i < this.loans.length; i++) {
			if (this.loans[i] == loan) {
				this.loans[i] = null;
			}
		}
	}

	/** Gives up the loans of this level and all below. */
	void endAll() {
		for (Loans level = this; level != null; level = level.deeper) {
			Arrays.fill(level.loans, null);
		}
	}

	/**
	 * Runs what reads elements only to look at them, and leaves the loans as they are.
	 */
	String withoutLending(Supplier<String> reader) {
		synchronized (this.family) {
			boolean wasPaused = this.family.paused;
			this.family.paused = true;
			try {
				return reader.get();
			}
			finally {
				this.family.paused = wasPaused;
			}
		}
	}

	/** What all levels share, and their lock. */
	private static final class Family {

		/** Spares a container the lock while it is being filled. */
		boolean hasLent;

		boolean paused;

	}

}
