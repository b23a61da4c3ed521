package dev.requestarena.container;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Runs one seeded program of setters and container calls here and on {@code java.util}.
 */
class WriteBackPropertiesTest {

	private static final ElementType<Pet> PET = ElementTypes.of(Pet.class);

	private static final int SEEDS = 12;

	private static final int STEPS = 250;

	@AutoClose
	private final TestResource memory = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.memory);

	@Test
	void listsKeepWhatAnArrayListKeeps() {
		compareLists(() -> new PmrVector<>(PET, this.allocator), (list) -> list);
		compareLists(() -> new PmrList<>(PET, this.allocator), (list) -> list);
		compareLists(() -> new PmrDeque<>(PET, this.allocator), PmrDeque::asList);
	}

	@Test
	void aNestedListKeepsThemThoughEachCallHasANewView() {
		compareLists(() -> new PmrHashMap<>(ElementTypes.STRING, PmrVector.elementType(PET), this.allocator),
				(map) -> map.getOrCreate("pets"));
		compareLists(() -> new PmrVector<>(PmrList.elementType(PET), this.allocator),
				(lists) -> lists.isEmpty() ? lists.emplace() : lists.getFirst());
	}

	@Test
	void aDequeKeepsWhatAnArrayDequeKeeps() {
		compare(() -> new PmrDeque<>(PET, this.allocator), (deque) -> deque, ArrayDeque::new,
				WriteBackPropertiesTest::stepDeque, Object::toString);
	}

	@Test
	void mapsKeepWhatAHashMapKeeps() {
		compareMaps(() -> new PmrHashMap<>(ElementTypes.INT, PET, this.allocator), (key) -> key);
		compareMaps(() -> new PmrHashMap<>(ElementTypes.STRING, PET, this.allocator), (key) -> "key " + key);
		compareMaps(() -> new PmrTreeMap<>(ElementTypes.INT, PET, this.allocator), (key) -> key);
	}

	private <C extends PmrContainer<C>> void compareLists(Supplier<C> containers, Function<C, List<Pet>> view) {
		compare(containers, view, ArrayList::new, WriteBackPropertiesTest::stepList, Object::toString);
	}

	private <K, C extends PmrContainer<C> & Map<K, Pet>> void compareMaps(Supplier<C> containers, IntFunction<K> keys) {
		this.<C, Map<K, Pet>>compare(containers, (map) -> map, HashMap::new,
				(map, random) -> stepMap(map.get(), keys, random), (map) -> new TreeMap<>(map).toString());
	}

	private <C extends PmrContainer<C>, V> void compare(Supplier<C> containers, Function<C, V> view, Supplier<V> models,
			BiConsumer<Supplier<V>, Random> step, Function<V, String> text) {
		for (int seed = 0; seed < SEEDS; seed++) {
			Random ours = new Random(seed);
			Random theirs = new Random(seed);
			Random between = new Random(~seed);
			V model = models.get();
			try (C container = containers.get()) {
				for (int i = 1; i <= STEPS; i++) {
					step.accept(() -> view.apply(container), ours);
					step.accept(() -> model, theirs);
					transfer(container, between.nextInt(40));
					// Looking writes back too, so most steps go unseen.
					if (i % 25 == 0) {
						assertThat(text.apply(view.apply(container))).as("seed %d, step %d", seed, i)
							.isEqualTo(text.apply(model));
					}
				}
			}
		}
	}

	private <C extends PmrContainer<C>> void transfer(C container, int choice) {
		if (choice == 0) {
			container.shrinkToFit();
		}
		else if (choice < 4) {
			try (C other = (choice == 1) ? container.copy(this.allocator) : container.move()) {
				if (choice == 2) {
					other.swap(container);
				}
				else {
					container.moveAssign(other);
				}
			}
		}
	}

	private static void stepList(Supplier<List<Pet>> views, Random random) {
		List<Pet> list = views.get();
		long change = random.nextLong();
		Pet fresh = new Pet(random.nextInt());
		if (list.size() < 3) {
			list.add(fresh);
			return;
		}
		int i = random.nextInt(list.size());
		int j = random.nextInt(list.size());
		switch (random.nextInt(20)) {
			case 0, 1 -> list.add(i, fresh);
			case 2 -> list.get(i).change(change);
			case 3 -> list.forEach((pet) -> pet.change(change + pet.id));
			case 4 -> list.parallelStream().filter((pet) -> pet.id > 0).forEach((pet) -> pet.change(change));
			case 5 -> list.subList(Math.min(i, j), Math.max(i, j)).forEach((pet) -> pet.change(change));
			case 6 -> list.reversed().forEach((pet) -> pet.change(change));
			case 7 -> list.sort(Comparator.comparingLong((Pet pet) -> pet.id * change));
			case 8 -> Collections.swap(list, i, j);
			case 9 -> Collections.reverse(list);
			case 10 -> Collections.shuffle(list, new Random(change));
			case 11 -> Collections.rotate(list, i);
			case 12 -> list.add(list.remove(i));
			case 13 -> list.get(i).id = list.get(i).id ^ 1;
			case 14 -> list.removeIf((pet) -> changed(pet, change).id % 11 == 0);
			case 15 -> list.replaceAll((pet) -> (pet.id % 2 == 0) ? changed(pet, change) : new Pet(pet.id + 1));
			case 16 -> walk(list.listIterator(i), random);
			default -> {
				Pet kept = changed(list.get(i), change);
				switch (random.nextInt(7)) {
					case 0 -> views.get().add(j, fresh);
					case 1 -> views.get().remove(j);
					case 2 -> views.get().set(j, fresh);
					case 3 -> views.get().set(i, kept);
					case 4 -> views.get().addAll(j, List.of(fresh, new Pet(j)));
					case 5 -> views.get().subList(Math.min(i, j), Math.min(i, j) + 1).clear();
					default -> assertThat(views.get().toString()).contains(kept.toString());
				}
				kept.change(change + 1);
			}
		}
	}

	private static void walk(ListIterator<Pet> pets, Random random) {
		for (int left = 6; left > 0 && pets.hasNext(); left--) {
			Pet pet = (pets.hasPrevious() && random.nextInt(3) == 0) ? pets.previous() : pets.next();
			pet.change(random.nextLong());
			switch (random.nextInt(6)) {
				case 0 -> pets.remove();
				case 1 -> pets.add(new Pet(random.nextInt()));
				case 2 -> pets.set(new Pet(random.nextInt()));
				case 3 -> pets.set(pet);
				default -> {
				}
			}
			pet.change(random.nextLong());
		}
	}

	private static void stepDeque(Supplier<Deque<Pet>> views, Random random) {
		Deque<Pet> deque = views.get();
		long change = random.nextLong();
		deque.add(new Pet(random.nextInt()));
		Pet kept = changed(random.nextBoolean() ? deque.peekFirst() : deque.peekLast(), change);
		switch (random.nextInt(5)) {
			case 0 -> deque.addFirst(new Pet(random.nextInt()));
			case 1, 2 -> deque.pollFirst();
			case 3 -> deque.pollLast();
			default -> {
				deque.descendingIterator().forEachRemaining((pet) -> pet.change(change));
				return;
			}
		}
		kept.change(change + 1);
	}

	private static <K> void stepMap(Map<K, Pet> map, IntFunction<K> keys, Random random) {
		long change = random.nextLong();
		K key = keys.apply(random.nextInt(60));
		K other = keys.apply(random.nextInt(60));
		Pet fresh = new Pet(random.nextInt());
		switch (random.nextInt(14)) {
			case 0 -> map.put(key, fresh);
			case 1 -> map.computeIfAbsent(key, (_) -> fresh).change(change);
			case 2 -> map.getOrDefault(key, fresh).change(change);
			case 3 -> map.values().forEach((pet) -> pet.change(change + pet.id));
			case 4 -> map.forEach((_, pet) -> pet.change(change));
			case 5 -> map.entrySet().stream().forEach((entry) -> entry.getValue().change(change));
			case 6 -> map.merge(key, fresh, (old, _) -> changed(old, change)).change(change + 1);
			case 7 -> map.compute(key, (_, old) -> (old != null) ? changed(old, change) : fresh).change(change + 1);
			case 8 -> map.replaceAll((_, pet) -> (pet.id % 2 == 0) ? changed(pet, change) : new Pet(pet.id + 1));
			case 9 -> {
				for (Iterator<Pet> pets = map.values().iterator(); pets.hasNext();) {
					Pet pet = changed(pets.next(), change);
					if (pet.id % 7 == 0) {
						pets.remove();
					}
					pet.change(change + 1);
				}
			}
			default -> {
				Pet kept = changed(map.computeIfAbsent(key, (_) -> new Pet(0)), change);
				switch (random.nextInt(4)) {
					case 0 -> map.put(other, fresh);
					case 1 -> map.remove(other);
					case 2 -> map.put(key, fresh);
					default -> {
						map.remove(key);
						map.put(key, fresh);
					}
				}
				kept.change(change + 1);
			}
		}
	}

	private static Pet changed(Pet pet, long change) {
		pet.change(change);
		return pet;
	}

}
