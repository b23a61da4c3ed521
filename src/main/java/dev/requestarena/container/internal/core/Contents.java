package dev.requestarena.container.internal.core;

import java.lang.foreign.MemorySegment;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.memory.AllocationException;

/**
 * The state and storage of a container, behind its public class. An outermost container
 * has its state in these fields and is an owner of its store. A nested one has it in a
 * {@link NestedHeader}, of which each view's fields are a cache.
 * <p>
 * Every public operation starts with {@link #enter()}, and calls {@link #changed()} after
 * each change of the state and before anything else that can fail. Entering also writes
 * back the mutable element that was handed out last, which is its {@link Loan}.
 */
public abstract class Contents implements IntSupplier {

	private static final Store CLOSED = closedStore();

	/** Where the elements lie. */
	public Store store = CLOSED;

	/** That store's pages. */
	public PageTable pages = PageTable.of(CLOSED);

	public long size;

	/** Counts the changes of the state. */
	public int version;

	/** Whether this is an element of another container, or is about to be one. */
	protected boolean nested;

	/** Counts the times that the elements moved away, which makes their views stale. */
	int moves;

	/** A view's element. */
	@Nullable NestedHeader header;

	/** Absent unless an element, at some depth, can be changed by whoever has read it. */
	private @Nullable Loans loans;

	/** Whether there may be a header or loans, so that entering has one thing to test. */
	private boolean attended;

	/** An outermost container's allocator, which equals its store's. */
	private @Nullable Allocator<Byte> allocator;

	private static Store closedStore() {
		Store store = new Store(DefaultAllocator.of());
		store.release();
		return store;
	}

	/** Returns empty contents of the same shape, with no store yet. */
	public abstract Contents blank();

	/** Returns the element types and the comparator, which a transfer cannot change. */
	public abstract List<?> shape();

	/** Tells whether the other has an equal {@link #shape()}. */
	public abstract boolean hasShapeOf(Contents other);

	/** Returns the public container of these contents. */
	public abstract Object wrap();

	/**
	 * Hashes any object so that all which can equal a container of this shape, and are
	 * equal, have one hash. {@code hashCode} would do that, but is easy to collide.
	 */
	public abstract long hashContents(Object container, long seed);

	/**
	 * Tells whether others hold what the element types take for the same, as they do
	 * arrays with equal contents. It may miss that where elements have no one order.
	 */
	protected abstract boolean matches(Contents other);

	/** Tells whether the end of the store can stand in for {@link #dispose()}. */
	public abstract boolean endsWithStore();

	/** Tells whether an element can be or hold a container. */
	protected abstract boolean mayNest();

	/** Tells whether a value here, or in a container within, is to be written back. */
	protected abstract boolean mayLend();

	/** Reads the mutable element at a position, to hand it out. */
	protected abstract Loan newLoan(long position);

	/** Returns where the element of a loan lies now, or 0 if it has gone. */
	protected abstract long slotOf(Loan loan);

	/** Returns the size of the state beside {@link #size}, which all zeros make empty. */
	protected abstract int stateBytes();

	protected abstract void saveState(MemorySegment page, long offset);

	protected abstract void loadState(MemorySegment page, long offset);

	/** Copies the state of contents of this shape. */
	protected abstract void setState(Contents source);

	/**
	 * Fills these empty contents with copies of the elements of others of their shape.
	 */
	protected abstract void copyFrom(Contents source);

	/** Destroys the elements and frees their blocks. The state is then meaningless. */
	public abstract void dispose();

	@SuppressWarnings({ "unchecked", "TypeParameterUnusedInFormals" })
	public final <C> C container() {
		return (C) wrap();
	}

	public static <C extends Contents> C open(C contents, Allocator<Byte> allocator) {
		contents.own(new Store(allocator), allocator);
		return contents;
	}

	/** Makes this an outermost container, and takes over one ownership of the store. */
	public final void own(Store store, Allocator<Byte> allocator) {
		useStore(store, this);
		this.allocator = allocator;
	}

	/**
	 * Views of the elements are read through the store, and go stale by its generation.
	 */
	public final void useStore(Store store, IntSupplier generation) {
		this.store = mayNest() ? store.alias(generation) : store;
		this.pages = PageTable.of(store);
		if (mayLend()) {
			Loans level = (this.header != null) ? Loans.within(this.header.home) : new Loans();
			if (mayNest()) {
				level.passOnTo(this.store);
			}
			this.loans = level;
		}
		this.attended = this.header != null || this.loans != null;
	}

	/** Returns the generation of an outermost container's store. */
	@Override
	public final int getAsInt() {
		return this.moves;
	}

	public final Allocator<Byte> allocator() {
		if (this.allocator != null) {
			return this.allocator;
		}
		enter();
		return this.store.allocator().rebind(ElementTypes.BYTE);
	}

	/** Checks that the container can be used, and brings a view up to date. */
	public final void enter() {
		refresh();
		this.pages.checkAlive();
	}

	/**
	 * Does for {@link #enter()} where an access to the store follows, which checks too.
	 */
	public final void refresh() {
		if (this.attended) {
			attend();
		}
	}

	private void attend() {
		refreshView();
		Loans level = this.loans;
		if (level != null) {
			level.settle(this);
		}
	}

	private void refreshView() {
		if (this.header != null) {
			this.header.refresh(this);
		}
	}

	/** Does for {@link #enter()} where no element is read or moved before the next. */
	public final void check() {
		refreshView();
		this.pages.checkAlive();
	}

	/** Passes on whether an iterator has more, and writes back its last if it has not. */
	public final boolean orFinish(boolean hasNext) {
		if (this.loans != null && !hasNext) {
			attend();
		}
		return hasNext;
	}

	/** Brings a view up to date, and tells whether its element is still there. */
	final boolean isCurrent() {
		try {
			check();
			return true;
		}
		catch (IllegalStateException | IndexOutOfBoundsException ex) {
			return false;
		}
	}

	/** Tells whether what is read from here may be written back. */
	public final boolean lends() {
		return this.loans != null;
	}

	/** Tells whether these are the outermost contents around a slot of that store. */
	final boolean encloses(Store store) {
		Loans level = this.loans;
		return level != null && isOutermost() && level.encloses(store);
	}

	/** Hands out a mutable element, once the contents have been entered. */
	protected final Object lend(long position, long slot) {
		Loans level = this.loans;
		return (level != null) ? level.lend(this, position, slot) : newLoan(position).value;
	}

	protected final @Nullable Loan loan() {
		Loans level = this.loans;
		return (level != null) ? level.of(this) : null;
	}

	protected final void endLoan() {
		Loans level = this.loans;
		if (level != null) {
			level.end(level.of(this));
		}
	}

	/**
	 * Comes before any write to the slot of an element, once the contents have been
	 * entered, and ends that element's loan.
	 * @return false if the value is the one on loan, which the slot therefore holds
	 */
	public final boolean beforeWriting(long slot, @Nullable Object value) {
		return this.loans == null || endLoanAt(slot, value);
	}

	@SuppressWarnings("ReferenceEquality")
	private boolean endLoanAt(long slot, @Nullable Object value) {
		Loan loan = loan();
		if (loan != null && loan.slot() == slot) {
			if (loan.value == value) {
				return false;
			}
			endLoan();
		}
		return true;
	}

	public final void enter(int expectedVersion) {
		enter();
		if (this.version != expectedVersion) {
			throw new ConcurrentModificationException();
		}
	}

	/** Does for {@link #enter(int)} where an access to the store follows. */
	public final void refresh(int expectedVersion) {
		refresh();
		if (this.version != expectedVersion) {
			enter(expectedVersion);
		}
	}

	public void changed() {
		this.version++;
		if (this.header != null) {
			this.header.save(this);
		}
	}

	protected final void resized(long change) {
		this.size += change;
		changed();
	}

	/**
	 * Does what {@link #resized} does for one more element, where nothing else changed.
	 */
	protected final void grewByOne() {
		this.size++;
		this.version++;
		if (this.header != null) {
			this.header.saveSize(this);
		}
	}

	public final boolean isOutermost() {
		return this.header == null;
	}

	public final int count() {
		enter();
		return (int) this.size;
	}

	/** The {@code java.util} interfaces count in {@code int}. */
	public static void checkSize(long size) {
		if (size > Integer.MAX_VALUE) {
			throw new AllocationException("A container holds at most " + Integer.MAX_VALUE + " elements");
		}
	}

	public final void clear() {
		enter();
		dispose();
		reset();
	}

	final void reset() {
		endLoan();
		copyState(blank());
		changed();
	}

	final void copyState(Contents source) {
		this.size = source.size;
		setState(source);
	}

	/** Tells whether the two are one container, perhaps through two views. */
	public final boolean isSameAs(Contents other) {
		return equals(other) || (this.header != null && this.header.isHeaderOf(other));
	}

	/** Returns the container's text or, if it cannot be used any more, says so. */
	public final String describe(Object container, Supplier<String> text) {
		try {
			enter();
			Loans level = this.loans;
			return (level != null) ? level.withoutLending(text) : text.get();
		}
		catch (IllegalStateException ex) {
			return container.getClass().getSimpleName() + " (released)";
		}
	}

	/** Two threads that race to close must not give up one ownership twice. */
	public final synchronized void close() {
		boolean owner = this.header == null;
		try {
			closeLoans(owner);
			if (owner && this.store.isAlive() && !(this.store.isSelfContained() && endsWithStore())) {
				dispose();
			}
		}
		finally {
			Store last = this.store;
			disown();
			if (owner) {
				last.release();
			}
		}
	}

	/** A view's element outlives it, and so must get what was changed. */
	private void closeLoans(boolean owner) {
		Loans level = this.loans;
		if (level != null && owner) {
			level.endAll();
		}
		else if (level != null && isCurrent()) {
			level.settle(this);
			endLoan();
		}
	}

	/** Forgets the store without releasing it. */
	final void disown() {
		this.store = CLOSED;
		this.pages = PageTable.of(CLOSED);
		this.header = null;
		this.loans = null;
		reset();
	}

}
