package dev.requestarena.container;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ByteString;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Pair;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MonotonicBufferResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

/** Keys whose {@code hashCode} collides must not collide in a table. */
class SeededKeysTest<C extends PmrContainer<C>> {

	private static final List<String> COLLIDING = List.of("AaAa", "AaBB", "BBAa", "BBBB");

	@AutoClose
	private final MonotonicBufferResource arena = new MonotonicBufferResource();

	private final Allocator<Byte> allocator = PolymorphicAllocator.of(this.arena);

	@EachKind
	void aContainersHashFollowsItsContentsAndTheSeed(Kind<C> kind) {
		ElementType<C> type = kind.nesting().apply(STRING);
		List<C> keys = COLLIDING.stream().map((text) -> {
			C key = kind.filled(0, this.allocator);
			kind.adder().accept(key, text);
			return key;
		}).toList();
		long distinct = keys.stream().distinct().count();
		assertThat(keys.stream().map((key) -> type.hash(key, 1)).distinct().count()).isEqualTo(distinct);
		C key = kind.filled(30, this.allocator);
		assertThat(type.hash(key, 1)).isEqualTo(type.hash(key.copy(this.allocator), 1)).isNotEqualTo(type.hash(key, 2));
	}

	@Test
	void textInAnyOtherKeyIsHashedWithTheSeed() {
		record Named(int id, PmrString name) {
		}
		assertDistinct(STRING, (text) -> text);
		assertDistinct(ElementTypes.BYTE_STRING, (text) -> ByteString.of(text.getBytes(UTF_8)));
		assertDistinct(ElementTypes.BYTE_ARRAY, (text) -> text.getBytes(UTF_8));
		assertDistinct(ElementTypes.pair(STRING, LONG), (text) -> new Pair<>(text, 1L));
		assertDistinct(ElementTypes.of(Named.class), (text) -> new Named(1, PmrString.of(text, this.allocator)));
		assertThat(LONG.hash(1L, 1)).isNotEqualTo(LONG.hash(1L << 32, 1));
	}

	private static <T> void assertDistinct(ElementType<T> type, Function<String, T> key) {
		assertThat(COLLIDING.stream().map((text) -> type.hash(key.apply(text), 1))).doesNotHaveDuplicates();
	}

	@Test
	@SuppressWarnings({ "CollectionIncompatibleType", "CollectionUndefinedEquality" })
	void anEqualCollectionFromJavaUtilFindsTheKey() {
		var lists = new PmrHashSet<>(PmrVector.elementType(STRING), this.allocator);
		var sets = new PmrHashSet<>(PmrTreeSet.elementType(STRING), this.allocator);
		var maps = new PmrHashSet<>(PmrHashMap.elementType(STRING, LONG), this.allocator);
		var list = new PmrVector<>(STRING, this.allocator);
		var set = new PmrTreeSet<>(STRING, this.allocator);
		var map = new PmrHashMap<>(STRING, LONG, this.allocator);
		list.addAll(COLLIDING);
		set.addAll(COLLIDING);
		map.putAll(Map.of("a", 1L, "b", 2L));
		lists.add(list);
		sets.add(set);
		maps.add(map);
		assertThat(List.of(lists.contains(COLLIDING), sets.contains(Set.copyOf(COLLIDING)),
				maps.contains(Map.of("a", 1L, "b", 2L)), !lists.contains(Arrays.asList("a", null))))
			.containsOnly(true);
	}

}
