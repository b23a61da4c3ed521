package dev.requestarena.allocator.internal.store;

import java.lang.foreign.MemorySegment;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.memory.internal.lifetime.BlockOwner;
import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.origin.Origins;
import dev.requestarena.memory.internal.reclaim.Loan;
import dev.requestarena.memory.internal.reclaim.Loans;

/**
 * Pages of any allocator but an arena's. Each goes back as it was taken, at the latest
 * when the store has been collected.
 * <p>
 * The allocator may free a page or lend it to someone else as soon as it has it back. So
 * each page gets a scope, which is closed first. That pauses every thread, and is skipped
 * for as long as only one has touched the pages. Thread-safe.
 */
final class LentPages extends PageSource implements BlockOwner {

	private final Loans loans = new Loans();

	/** The lifetime of the pages that go back only together. */
	private @Nullable Lifetime common;

	/** That one and those of the other pages. */
	private final Set<Lifetime> lifetimes = new HashSet<>(2);

	private boolean closed;

	LentPages(Lender lender) {
		super(lender, new PageUsers(false, null));
	}

	@Override
	Page take(long bytes, boolean alone) {
		Allocator<?> allocator = this.lender.allocator;
		return take(bytes, alone, () -> allocator.allocateBytes(bytes, ALIGNMENT),
				(block) -> allocator.deallocateBytes(block, bytes, ALIGNMENT));
	}

	@Override
	Page takeElements(Allocator<?> allocator, long count) {
		return take(allocator.elementType().byteSize(count), true, () -> allocator.allocate(count),
				(block) -> allocator.deallocate(block, count));
	}

	private synchronized Page take(long bytes, boolean alone, Supplier<MemorySegment> allocation,
			Consumer<MemorySegment> deallocation) {
		if (this.closed) {
			throw new IllegalStateException("This memory has been released: its owner was closed");
		}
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
		MemorySegment memory = loan.source.asSlice(0, loan.bytes);
		if (!memory.isNative() || !Lifetime.isShared(memory)) {
			return new Page(memory, loan.source, alone, loan, null);
		}
		Lifetime lifetime = (alone || this.common == null) ? Lifetime.shared(this) : this.common;
		this.common = alone ? this.common : lifetime;
		this.lifetimes.add(lifetime);
		return new Page(lifetime.bind(memory, Origins.freesAfterScope(this.lender.resource)), loan.source, alone, loan,
				lifetime);
	}

	@Override
	synchronized void giveBack(Page page) {
		Lifetime lifetime = page.lifetime();
		if (lifetime != null && this.lifetimes.remove(lifetime)) {
			end(lifetime, Objects.requireNonNull(this.users).isAlone());
		}
		this.loans.repay(Objects.requireNonNull(page.loan()));
	}

	@Override
	synchronized void close(@Nullable Page[] table) {
		this.closed = true;
		boolean unreachable = tryRevoke();
		this.lifetimes.forEach((lifetime) -> end(lifetime, unreachable));
		this.lifetimes.clear();
		this.common = null;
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
		return Objects.requireNonNull(this.users).tryRevoke();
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
