package dev.requestarena.bench;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

import com.sun.management.ThreadMXBean;

import dev.requestarena.bench.report.Figure;

/**
 * Runs races in one JVM, so that the compiler sees all their types as it would in a
 * service. All are warmed up before any is measured, and the sides take turns. For each
 * round it prints the work, the peer, both times, and the heap that each side allocated.
 */
public final class RaceTrack {

	private static final ThreadMXBean THREADS = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

	private RaceTrack() {
	}

	/**
	 * Takes a suite, the rounds of warm-up and of measurement, the milliseconds of a
	 * turn, and perhaps those to spend on more rounds of the races that are not yet
	 * steady.
	 */
	public static void main(String[] args) {
		List<Race> races = switch (args[0]) {
			case "containers" -> ContainerRaces.all();
			case "json" -> JsonRaces.all();
			default -> throw new IllegalArgumentException("There is no suite " + args[0]);
		};
		int warmUps = Integer.parseInt(args[1]);
		long nanos = TimeUnit.MILLISECONDS.toNanos(Long.parseLong(args[3]));
		List<Lane> lanes = races.stream().map((race) -> new Lane(race, nanos)).toList();
		for (int round = 0; round < warmUps + Integer.parseInt(args[2]); round++) {
			for (Lane lane : lanes) {
				lane.run(round >= warmUps);
			}
		}
		long end = System.nanoTime() + ((args.length > 4) ? TimeUnit.MILLISECONDS.toNanos(Long.parseLong(args[4])) : 0);
		List<Lane> unsteady = new ArrayList<>(lanes);
		unsteady.removeIf(Lane::isSteady);
		while (!unsteady.isEmpty() && System.nanoTime() - end < 0) {
			unsteady.forEach((lane) -> lane.run(true));
			unsteady.removeIf(Lane::isSteady);
		}
	}

	private static Cost turn(Race race, IntToLongFunction side, long[] expected, long nanos) {
		long heap = THREADS.getCurrentThreadAllocatedBytes();
		long start = System.nanoTime();
		long runs = 0;
		long elapsed;
		do {
			for (int set = 0; set < expected.length; set++) {
				long answer = side.applyAsLong(set);
				if (answer != expected[set]) {
					Results.checkEqual(race.work(), expected[set], answer);
				}
			}
			runs += expected.length;
			elapsed = System.nanoTime() - start;
		}
		while (elapsed < nanos);
		return new Cost((double) elapsed / runs, (double) (THREADS.getCurrentThreadAllocatedBytes() - heap) / runs);
	}

	/** One race, with its reference answers and its times so far. */
	private static final class Lane {

		private final Race race;

		private final long turnNanos;

		private final long[] expected;

		private final List<Double> ourNanos = new ArrayList<>();

		private final List<Double> theirNanos = new ArrayList<>();

		Lane(Race race, long turnNanos) {
			this.race = race;
			this.turnNanos = turnNanos;
			this.expected = IntStream.range(0, race.dataSets()).mapToLong(race.theirs()).toArray();
		}

		void run(boolean measured) {
			Cost ours = turn(this.race, this.race.ours(), this.expected, this.turnNanos);
			Cost theirs = turn(this.race, this.race.theirs(), this.expected, this.turnNanos);
			if (measured) {
				this.ourNanos.add(ours.nanos());
				this.theirNanos.add(theirs.nanos());
				System.out.println(this.race.work() + "\t" + this.race.peer() + "\t" + ours.nanos() + "\t"
						+ theirs.nanos() + "\t" + ours.heapBytes() + "\t" + theirs.heapBytes());
			}
		}

		boolean isSteady() {
			return Figure.ratio(this.theirNanos, this.ourNanos).steady() && Figure.of(this.ourNanos).steady()
					&& Figure.of(this.theirNanos).steady();
		}

	}

	private record Cost(double nanos, double heapBytes) {
	}

}
