package dev.requestarena.container;

import java.util.Objects;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Store;

/**
 * The element type of a container within a container, a record or a handle.
 */
final class NestedType<C> extends ElementType<C> {

	/** Only ever asked for its shape. */
	private final Body prototype;

	NestedType(Body prototype) {
		super(prototype.wrap().getClass(), Long.BYTES, Long.BYTES);
		this.prototype = prototype;
	}

	@Override
	public void construct(Store store, long at, C value) {
		Body source = Body.of(javaType().cast(value));
		source.enter();
		Transfers.checkShape(this.prototype, source);
		Allocator<Byte> allocator = store.allocator().isScoped() ? innerAllocator(store)
				: source.allocator().selectOnContainerCopyConstruction();
		Body copy = Transfers.duplicate(source, store.retainFor(allocator), allocator);
		try {
			store.setLong(at, Header.create(store, copy));
		}
		catch (RuntimeException | Error ex) {
			copy.close();
			throw ex;
		}
	}

	private static Allocator<Byte> innerAllocator(Store store) {
		return store.inner().allocator().rebind(ElementTypes.BYTE);
	}

	private Body view(Store store, long at) {
		return Header.at(store, store.getLong(at)).open(this.prototype.blank());
	}

	boolean isViewOf(Store store, long at, Object value) {
		return javaType().isInstance(value) && Header.at(store, store.getLong(at)).equals(Body.of(value).header);
	}

	@Override
	public C read(Store store, long at) {
		return view(store, at).container();
	}

	@Override
	public C snapshot(Store store, long at) {
		Body view = view(store, at);
		if (!view.store.isAlive()) {
			// The element's own arena has ended, which must not keep it in its parent.
			return this.prototype.blank().container();
		}
		return Transfers.copy(view, new SpillingAllocator(view.allocator())).container();
	}

	@Override
	public long hash(Object value, long seed) {
		return this.prototype.hashContents(value, seed);
	}

	@Override
	public void destroy(Store store, long at) {
		Header.at(store, store.getLong(at)).destroy(this.prototype.blank());
	}

	@Override
	public C defaultValue(Store store) {
		return Body.open(this.prototype.blank(), innerAllocator(store)).container();
	}

	@Override
	public boolean endsWithStore() {
		return this.prototype.endsWithStore();
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof NestedType<?> that && javaType() == that.javaType()
				&& this.prototype.shape().equals(that.prototype.shape());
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
