package dev.requestarena.allocator.internal.store;

import java.lang.foreign.MemorySegment;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.Consumer;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.memory.internal.lifetime.BlockOwner;
import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.reclaim.Loan;
import dev.requestarena.memory.internal.reclaim.Loans;

/**
 * The pages that one container has taken from its allocator. Each goes back exactly once
 * and as it was taken, at the latest when the container has been collected.
 * <p>
 * Unless it is an arena, the allocator may free a page or lend it to someone else as soon
 * as it has it back, while a racing thread is still using it. So each page gets a scope,
 * which is closed first. That pauses every thread, and is skipped for as long as only one
 * has touched the pages. Thread-safe.
 */
public final class OwnedPages implements BlockOwner {

	private static final AtomicLongFieldUpdater<OwnedPages> USER = AtomicLongFieldUpdater.newUpdater(OwnedPages.class,
			"user");

	private static final long NOBODY = 0;

	private static final long MANY = -1;

	private static final long REVOKED = -2;

	private final Lender lender;

	private final boolean guarded;

	private final Loans loans = new Loans();

	/** The id of the one thread that has touched the pages, or one of the constants. */
	private volatile long user = NOBODY;

	/** The lifetime of the pages that go back only together. */
	private @Nullable Lifetime common;

	/** The lifetimes of the others. */
	private @Nullable Set<Lifetime> separate;

	private boolean closed;

	public OwnedPages(Allocator<?> allocator) {
		this.lender = new Lender(allocator);
		this.guarded = !this.lender.isArena();
	}

	/** Must precede each look-up of a page for use. */
	public void touch() {
		if (this.guarded) {
			long seen = this.user;
			if (seen != MANY && seen != Thread.currentThread().threadId()) {
				announce();
			}
		}
	}

	private void announce() {
		long thread = Thread.currentThread().threadId();
		if (USER.updateAndGet(this, (seen) -> (seen == NOBODY) ? thread : Math.min(seen, MANY)) == REVOKED) {
			throw released();
		}
	}

	/**
	 * Allocates a page.
	 * @param alone whether it may go back before the others
	 */
	public Page take(long bytes, long alignment, boolean alone) {
		Allocator<?> allocator = this.lender.allocator;
		return take(bytes, alone, () -> allocator.allocateBytes(bytes, alignment),
				(block) -> allocator.deallocateBytes(block, bytes, alignment));
	}

	/** Allocates a page of elements, by the allocator's own methods for those. */
	public Page takeElements(Allocator<?> allocator, long count) {
		return take(allocator.elementType().byteSize(count), true, () -> allocator.allocate(count),
				(block) -> allocator.deallocate(block, count));
	}

	private synchronized Page take(long bytes, boolean alone, Supplier<MemorySegment> allocation,
			Consumer<MemorySegment> deallocation) {
		if (this.closed) {
			throw released();
		}
		touch();
		this.lender.takeBackLateReturns();
		PageLoan loan = new PageLoan(this.lender, allocation.get(), bytes, deallocation);
		this.loans.add(loan);
		try {
			return open(loan, alone);
		}
		catch (RuntimeException | Error ex) {
			this.loans.repay(loan);
			throw ex;
		}
	}

	private Page open(Loan loan, boolean alone) {
		if (loan.source.byteSize() < loan.bytes) {
			throw new IllegalStateException(
					this.lender + " returned " + loan.source + " when asked for " + loan.bytes + " bytes");
		}
		if (this.lender.wantsBack(loan.source)) {
			this.loans.watch(this);
		}
		MemorySegment memory = (loan.source.byteSize() == loan.bytes) ? loan.source
				: loan.source.asSlice(0, loan.bytes);
		if (!this.guarded || !memory.isNative() || !Lifetime.isShared(memory)) {
			return new Page(memory, loan, alone, null);
		}
		if (!alone) {
			this.common = (this.common != null) ? this.common : Lifetime.shared(this);
			return new Page(this.common.bind(memory, this.lender.resource), loan, false, null);
		}
		Lifetime own = Lifetime.shared(this);
		Page page = new Page(own.bind(memory, this.lender.resource), loan, true, own);
		this.separate = (this.separate != null) ? this.separate : new HashSet<>();
		this.separate.add(own);
		return page;
	}

	/** Gives back a page that was taken alone, and that no look-up finds any more. */
	public synchronized void giveBack(Page page) {
		if (!page.alone) {
			throw new IllegalArgumentException("The page is shared by many blocks, and cannot go back by itself");
		}
		if (page.lifetime != null && this.separate != null && this.separate.remove(page.lifetime)) {
			long thread = Thread.currentThread().threadId();
			// The atomic step orders this after the page's removal, for a newcomer to
			// see.
			end(page.lifetime, USER.compareAndSet(this, thread, thread) || this.user == REVOKED);
		}
		this.loans.repay(page.loan);
	}

	/** Gives back every page, and refuses to take more. */
	public synchronized void close() {
		this.closed = true;
		if (this.common != null || this.separate != null) {
			boolean unreachable = tryRevoke();
			if (this.common != null) {
				end(this.common, unreachable);
			}
			if (this.separate != null) {
				this.separate.forEach((lifetime) -> end(lifetime, unreachable));
			}
			this.common = null;
			this.separate = null;
		}
		this.loans.repayAll();
	}

	private static void end(Lifetime lifetime, boolean unreachable) {
		if (unreachable) {
			lifetime.leaveParents();
		}
		else {
			lifetime.end();
		}
	}

	@Override
	public boolean tryRevoke() {
		return USER.compareAndSet(this, Thread.currentThread().threadId(), REVOKED) || this.user == REVOKED;
	}

	/** Returns the exception for any use once the pages have gone. */
	public IllegalStateException released() {
		return new IllegalStateException(this.closed ? "This memory has been released: its owner was closed"
				: "This memory has been released: it came from " + this.lender);
	}

	/** One page. Its memory is for use only after {@link #touch()}. */
	public static final class Page {

		public final MemorySegment memory;

		private final Loan loan;

		private final boolean alone;

		private final @Nullable Lifetime lifetime;

		private Page(MemorySegment memory, Loan loan, boolean alone, @Nullable Lifetime lifetime) {
			this.alone = alone;
			this.memory = memory;
			this.loan = loan;
			this.lifetime = lifetime;
		}

		/** Returns the scope that ends when the allocator's memory does. */
		public MemorySegment.Scope lenderScope() {
			return this.loan.source.scope();
		}

	}

	private static final class PageLoan extends Loan {

		private final Lender lender;

		private final Consumer<MemorySegment> deallocation;

		PageLoan(Lender lender, MemorySegment source, long bytes, Consumer<MemorySegment> deallocation) {
			super(source, bytes);
			this.lender = lender;
			this.deallocation = deallocation;
		}

		@Override
		protected void repay() {
			this.lender.giveBack(this.source, () -> this.deallocation.accept(this.source));
		}

	}

}
