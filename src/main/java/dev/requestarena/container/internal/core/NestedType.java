package dev.requestarena.container.internal.core;

import java.util.Objects;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.derive.DerivedType;
import dev.requestarena.allocator.internal.derive.Nesting;

/** The element type of a container within a container, a record or a handle. */
public final class NestedType<C> extends DerivedType<C> {

	/** Only ever asked for its shape. */
	private final Contents prototype;

	private final Function<Object, Contents> contentsOf;

	/**
	 * Creates the type.
	 * @param contentsOf finds the contents behind a public container
	 */
	public NestedType(Contents prototype, Function<Object, Contents> contentsOf) {
		super(prototype.wrap().getClass(), Long.BYTES, Long.BYTES);
		this.prototype = prototype;
		this.contentsOf = contentsOf;
	}

	@Override
	public void construct(Store store, long at, C value) {
		Contents source = this.contentsOf.apply(javaType().cast(value));
		source.enter();
		Transfers.checkShape(this.prototype, source);
		if (source.encloses(store)) {
			throw Nesting.cycle("container");
		}
		boolean scoped = store.allocator().isScoped();
		if (scoped && source.size == 0) {
			constructEmpty(store, at);
			return;
		}
		Allocator<Byte> allocator = scoped ? innerAllocator(store)
				: source.allocator().selectOnContainerCopyConstruction();
		Contents copy = Transfers.duplicate(source, store.retainFor(allocator), allocator, true);
		try {
			store.setLong(at, NestedHeader.create(store, copy));
		}
		catch (RuntimeException | Error ex) {
			copy.close();
			throw ex;
		}
	}

	/** Does what constructing the default value does under a scoped allocator. */
	void constructEmpty(Store store, long at) {
		store.setLong(at, NestedHeader.createEmpty(store, this.prototype));
	}

	private static Allocator<Byte> innerAllocator(Store store) {
		return store.inner().allocator().rebind(ElementTypes.BYTE);
	}

	private Contents view(Store store, long at) {
		return new NestedHeader(store, store.getLong(at)).open(this.prototype.blank());
	}

	boolean isViewOf(Store store, long at, Object value) {
		return javaType().isInstance(value)
				&& new NestedHeader(store, store.getLong(at)).isHeaderOf(this.contentsOf.apply(value));
	}

	@Override
	public C read(Store store, long at) {
		return view(store, at).container();
	}

	@Override
	public C snapshot(Store store, long at) {
		Contents view = view(store, at);
		if (!view.store.isAlive()) {
			// The element's own arena has ended, which must not keep it in its parent.
			return this.prototype.blank().container();
		}
		return HeapValues.copy(view).container();
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		Contents view = view(store, at);
		return value.equals(view.wrap())
				|| (javaType().isInstance(value) && view.matches(this.contentsOf.apply(value)));
	}

	/** A view changes its element by itself. */
	@Override
	protected boolean isMutable() {
		return false;
	}

	@Override
	protected boolean reachesMutable() {
		return this.prototype.mayLend();
	}

	/** Closing a view leaves its element alone. */
	@Override
	protected boolean holds(Store store, long at, Object value) {
		if (!javaType().isInstance(value)) {
			return false;
		}
		Contents given = this.contentsOf.apply(value);
		return (given.nested && given.isOutermost()) || isViewOf(store, at, value);
	}

	@Override
	public long hash(Object value, long seed) {
		return this.prototype.hashContents(value, seed);
	}

	@Override
	public void destroy(Store store, long at) {
		new NestedHeader(store, store.getLong(at)).destroy(this.prototype.blank());
	}

	@Override
	public C defaultValue(Store store) {
		return newContainer(innerAllocator(store));
	}

	/** Returns an empty outermost container of this type. */
	public C newContainer(Allocator<Byte> allocator) {
		return Contents.open(this.prototype.blank(), allocator).container();
	}

	@Override
	public boolean endsWithStore() {
		return this.prototype.endsWithStore();
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof NestedType<?> that && javaType() == that.javaType()
				&& this.prototype.hasShapeOf(that.prototype);
	}

	@Override
	public int hashCode() {
		return Objects.hash(javaType(), this.prototype.shape());
	}

	@Override
	public String toString() {
		return super.toString() + this.prototype.shape();
	}

}
