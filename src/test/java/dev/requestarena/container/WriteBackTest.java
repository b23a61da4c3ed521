package dev.requestarena.container;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.handle.UniquePtr;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.INT;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

/** The edges of writing back; {@link WriteBackPropertiesTest} has the usual cases. */
class WriteBackTest {

	private static final ElementType<Pet> PET = ElementTypes.of(Pet.class);

	private static final String LARGE = "x".repeat(70_000);

	@AutoClose
	private final TestResource memory = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.memory);

	private PmrVector<Pet> pets(int count) {
		PmrVector<Pet> pets = new PmrVector<>(PET, this.allocator);
		IntStream.range(0, count).forEach((id) -> pets.add(new Pet(id)));
		return pets;
	}

	@Test
	void onlyTheElementThatWasHandedOutLastIsWrittenBack() {
		try (var pets = pets(2)) {
			Pet first = pets.get(0);
			assertThat(pets.get(0)).isSameAs(first);
			Pet second = pets.get(1);
			first.name = "lost";
			second.name = "kept";
			assertThat(pets).extracting((pet) -> pet.name).containsExactly(null, "kept");
		}
	}

	@Test
	void keysSetMembersAndMappedValuesAreNeverWrittenBack() {
		var mapped = ElementTypes.mapped(Pet.class, INT, (pet) -> pet.id, Pet::new);
		try (var set = new PmrHashSet<>(PET, this.allocator);
				var map = new PmrTreeMap<>(PET, PET, Comparator.comparingInt((pet) -> pet.id), this.allocator);
				var vector = new PmrVector<>(mapped, this.allocator)) {
			set.add(new Pet(1));
			map.put(new Pet(1), new Pet(1));
			vector.add(new Pet(1));
			for (Iterable<Pet> pets : List.<Iterable<Pet>>of(set, map.keySet(), vector)) {
				pets.forEach((pet) -> pet.id = 2);
				assertThat(pets).containsExactly(new Pet(1));
			}
		}
	}

	@Test
	void queuesAndMultimapsWriteBackToo() {
		try (var heap = new PmrPriorityQueue<>(PET, Comparator.comparingInt((pet) -> pet.id), this.allocator);
				var multimap = new PmrHashMultimap<>(STRING, PET, this.allocator)) {
			heap.add(new Pet(5));
			Pet least = heap.element();
			heap.add(new Pet(1));
			least.name = "five";
			assertThat(List.of(heap.remove(), heap.remove())).extracting((pet) -> pet.name)
				.containsExactly(null, "five");
			multimap.put("a", new Pet(1));
			multimap.put("a", new Pet(2));
			multimap.get("a").forEach((pet) -> pet.name = "pet " + pet.id);
			assertThat(multimap.values()).extracting((pet) -> pet.name).containsExactly("pet 1", "pet 2");
		}
	}

	@Test
	void readingNeverWritesEvenWhereAValueComesBackInAnotherForm() {
		AtomicInteger salt = new AtomicInteger();
		var salted = ElementTypes.mapped(Secret.class, STRING,
				(secret) -> salt.incrementAndGet() + LARGE + secret.text(),
				(text) -> new Secret(text.substring(text.lastIndexOf('x') + 1)));
		try (var awkward = new PmrVector<>(ElementTypes.of(Awkward.class, salted), this.allocator)) {
			for (int i = 0; i < 5; i++) {
				Set<String> names = Set.copyOf(IntStream.range(i, 40).mapToObj((n) -> LARGE + n).limit(9).toList());
				awkward
					.add(new Awkward(names, new Secret("s"), Double.NaN, new Pet(i), new HashMap<>(Map.of(LARGE, i))));
			}
			this.memory.failAllocation(1);
			assertThat(awkward.stream().mapToInt((each) -> each.pet().id).sum()).isEqualTo(10);
			assertThat(awkward).hasSize(5);
			assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> this.memory.allocate(8));
		}
	}

	@Test
	void readersOnManyThreadsFindAChangeThatWasMadeBefore() throws Exception {
		try (var pets = pets(50); var threads = Executors.newFixedThreadPool(4)) {
			for (int round = 0; round < 50; round++) {
				String name = "a name that needs a block " + round;
				pets.get(7).name = name;
				Callable<List<String>> reader = () -> pets.stream()
					.filter((pet) -> pet.name != null)
					.map((pet) -> pet.name)
					.toList();
				for (Future<List<String>> names : threads.invokeAll(List.of(reader, reader, reader, reader))) {
					assertThat(names.get()).containsExactly(name);
				}
			}
		}
	}

	@Test
	void aChangeThatCannotBeStoredFailsTheNextUseOnceAndLeavesTheElement() {
		try (var pets = pets(1)) {
			Pet pet = pets.getFirst();
			pet.name = "Rex";
			pet.friend = pet;
			assertThatIllegalArgumentException().isThrownBy(pets::size).withMessageContainingAll("Pet.friend", "cycle");
			pets.getFirst().name = LARGE;
			pets.getFirst().tags.add("a");
			long blocks = this.memory.outstandingBlocks();
			Pet again = pets.getFirst();
			again.name = LARGE + 1;
			again.tags.add(LARGE);
			this.memory.failAllocation(2);
			assertThatExceptionOfType(AllocationException.class).isThrownBy(pets::size);
			assertThat(this.memory.outstandingBlocks()).isEqualTo(blocks);
			assertThat(pets.getFirst().name).isEqualTo(LARGE);
			assertThat(pets.getFirst().tags).containsExactly("a");
		}
	}

	@Test
	void closingDropsAChangeAndClosingAViewKeepsIt() {
		try (var groups = new PmrVector<>(PmrVector.elementType(PET), this.allocator)) {
			try (var group = groups.emplace()) {
				group.emplace().name = "kept";
			}
			Pet pet = groups.getFirst().getFirst();
			assertThat(pet.name).isEqualTo("kept");
			pet.friend = pet;
		}
	}

	@Test
	void aContainerInABeanStaysAViewWhileTheBeanIsWrittenBack() {
		try (var owners = new PmrVector<>(ElementTypes.of(Owner.class), this.allocator); var pets = pets(2)) {
			for (int i = 0; i < 20; i++) {
				owners.add(new Owner(pets));
			}
			for (Owner owner : owners) {
				owner.name = "Ada";
				assertThat(owners).hasSize(20);
				owner.pets.add(new Pet(2));
				owner.pets.forEach((pet) -> pet.name = "Rex");
			}
			try (var copy = owners.copy(this.allocator)) {
				assertThat(copy.stream().flatMap((owner) -> owner.pets.stream().map((pet) -> owner.name + pet.name)))
					.hasSize(60)
					.containsOnly("AdaRex");
			}
		}
	}

	@Test
	void anElementThatLeadsBackToItsContainerIsACycle() {
		record Family(Pet eldest, PmrVector<Family> all) {
		}
		try (var families = new PmrVector<>(ElementTypes.of(Family.class), this.allocator)) {
			assertThatIllegalArgumentException().isThrownBy(() -> families.add(new Family(null, families)))
				.withMessageContainingAll("Family.all", "cycle");
		}
	}

	@Test
	void aGivenTypeOfAClassServesWhereAnyObjectMayBe() {
		try (var objects = new PmrVector<>(ElementTypes.of(Object.class, PET), this.allocator)) {
			objects.add(new Pet(1));
			((Pet) objects.getFirst()).name = "Rex";
			assertThat(objects.toString()).contains("Rex");
		}
	}

	@Test
	void neighbouringContainersEachKeepTheirOwnLast() {
		try (var groups = new PmrVector<>(PmrVector.elementType(PET), this.allocator); var pets = pets(1)) {
			List<Pet> firsts = new ArrayList<>();
			for (int i = 0; i < 8; i++) {
				groups.add(pets);
				firsts.add(groups.get(i).getFirst());
			}
			firsts.forEach((pet) -> pet.name = "Rex");
			groups.removeFirst();
			assertThat(groups.stream().map((group) -> group.getFirst().name)).hasSize(7).containsOnly("Rex");
		}
	}

	@Test
	void aContainerInAHandleWritesBack() {
		try (var pets = pets(1); var handle = UniquePtr.allocate(PmrVector.elementType(PET), pets, this.allocator)) {
			handle.get().getFirst().name = "Rex";
			assertThat(handle.get().getFirst().name).isEqualTo("Rex");
		}
	}

	@Test
	void aBeanInARecordIsWrittenBackAndDoesNotUndoAComponentsWrite() {
		record Visit(long cents, Pet pet) {
		}
		ElementType<Visit> type = ElementTypes.of(Visit.class);
		try (var visits = new PmrVector<>(type, this.allocator)) {
			visits.add(new Visit(1, new Pet(1)));
			visits.getFirst().pet().name = "Rex";
			visits.setLong(0, Component.of(type, "cents", long.class), 2);
			assertThat(visits.getFirst().cents()).isEqualTo(2);
			assertThat(visits.getFirst().pet().name).isEqualTo("Rex");
		}
	}

	@Test
	void aFinalClassOfNumbersIsWrittenBack() {
		try (var counters = new PmrHashMap<>(STRING, ElementTypes.of(Counter.class), this.allocator)) {
			counters.getOrCreate("a").count++;
			counters.merge("a", new Counter(), (_, given) -> given).count += 5;
			counters.get("a").count++;
			assertThat(counters.get("a").count).isEqualTo(6);
		}
	}

	static final class Counter {

		long count;

	}

	static class Owner {

		String name;

		final PmrVector<Pet> pets;

		Owner(PmrVector<Pet> pets) {
			this.pets = pets;
		}

	}

	record Secret(String text) {
	}

	record Awkward(Set<String> names, Secret secret, double weight, Pet pet, Map<String, Object> notes) {

		Awkward {
			names = Set.copyOf(names);
		}

	}

}
