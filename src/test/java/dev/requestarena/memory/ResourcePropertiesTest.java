package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

import static org.assertj.core.api.Assertions.assertThat;

class ResourcePropertiesTest {

	record Step(long bytes, long alignment, int free) {
	}

	record Live(MemorySegment block, long alignment, int marker) {
	}

	@Provide
	Arbitrary<List<Step>> steps() {
		Arbitrary<Long> sizes = Arbitraries.frequencyOf(Tuple.of(20, Arbitraries.longs().between(0, 300)),
				Tuple.of(4, Arbitraries.longs().between(0, 20_000)),
				Tuple.of(1, Arbitraries.longs().between(100_000, 1_200_000)));
		return Combinators
			.combine(sizes, Arbitraries.integers().between(0, 13), Arbitraries.integers().between(-100, 100))
			.as((bytes, shift, free) -> new Step(bytes, 1L << shift, free))
			.list()
			.ofMaxSize(120);
	}

	@Property(tries = 400, seed = "2001")
	void liveBlocksAreAlignedStartAsZerosAndNeverOverlap(@ForAll Subject subject, @ForAll("steps") List<Step> steps)
			throws Exception {
		LimitedResource upstream = new LimitedResource(Long.MAX_VALUE, MemoryResources.newDeleteResource());
		MemoryResource resource = subject.over(upstream);
		assertThat(run(resource, steps)).isZero();
		Subject.dispose(resource);
		assertThat(upstream.statistics().heldBytes()).isZero();
	}

	@Property(tries = 60, seed = "2002")
	void theUpstreamMayFailAtAnyCall(@ForAll("withUpstream") Subject subject, @ForAll("steps") List<Step> all)
			throws Exception {
		List<Step> steps = all.subList(0, Math.min(all.size(), 25));
		for (int nth = 1;; nth++) {
			try (TestResource upstream = new TestResource()) {
				upstream.failAllocation(nth);
				MemoryResource resource = subject.over(upstream);
				int failures = run(resource, steps);
				assertThat(resource.statistics().refusals()).isEqualTo(failures);
				assertThat(upstream.statistics().refusals()).isEqualTo(failures);
				Subject.dispose(resource);
				if (failures == 0) {
					return;
				}
			}
		}
	}

	@Provide
	Arbitrary<Subject> withUpstream() {
		return Arbitraries.of(Subject.class).filter((subject) -> subject.usesUpstream);
	}

	@Property(seed = "2003")
	void aSizeRoundsUpToTheSmallestClassThatHoldsIt(@ForAll @LongRange(min = 1, max = 1L << 24) long bytes,
			@ForAll @IntRange(min = 0, max = 12) int unitShift, @ForAll @IntRange(min = 0, max = 3) int stepShift) {
		SizeClasses ladder = new SizeClasses(unitShift, stepShift);
		int index = ladder.indexOf(bytes);
		assertThat(ladder.sizeOf(index)).isGreaterThanOrEqualTo(bytes);
		assertThat((index == 0) ? 0 : ladder.sizeOf(index - 1)).isLessThan(bytes);
		assertThat(ladder.sizeOf(index) % Long.lowestOneBit(bytes)).isZero();
	}

	private static int run(MemoryResource resource, List<Step> steps) {
		List<Live> live = new ArrayList<>();
		int failures = 0;
		int marker = 0;
		for (Step step : steps) {
			try {
				MemorySegment block = resource.allocate(step.bytes(), step.alignment());
				assertThat(block.address() % step.alignment()).isZero();
				assertThat(Blocks.isFilledWith(block, 0)).isTrue();
				marker++;
				live.add(new Live(block.fill((byte) marker), step.alignment(), marker));
			}
			catch (AllocationException ex) {
				assertThat(ex).hasMessageContaining("told to fail");
				failures++;
			}
			if (step.free() > 0 && !live.isEmpty()) {
				free(resource, live.remove(step.free() % live.size()));
			}
		}
		live.forEach((each) -> free(resource, each));
		return failures;
	}

	private static void free(MemoryResource resource, Live live) {
		assertThat(Blocks.isFilledWith(live.block(), live.marker())).isTrue();
		resource.deallocate(live.block(), live.block().byteSize(), live.alignment());
	}

}
