package dev.requestarena.bench;

import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

import com.sun.management.ThreadMXBean;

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
	 * Takes a suite, the rounds of warm-up and of measurement, and the milliseconds of a
	 * turn.
	 */
	public static void main(String[] args) {
		List<Race> races = switch (args[0]) {
			case "containers" -> ContainerRaces.all();
			case "json" -> JsonRaces.all();
			default -> throw new IllegalArgumentException("There is no suite " + args[0]);
		};
		int warmUps = Integer.parseInt(args[1]);
		long nanos = TimeUnit.MILLISECONDS.toNanos(Long.parseLong(args[3]));
		Map<Race, long[]> answers = new HashMap<>();
		races.forEach(
				(race) -> answers.put(race, IntStream.range(0, race.dataSets()).mapToLong(race.theirs()).toArray()));
		for (int round = 0; round < warmUps + Integer.parseInt(args[2]); round++) {
			for (Race race : races) {
				long[] expected = Objects.requireNonNull(answers.get(race));
				Cost ours = turn(race, race.ours(), expected, nanos);
				Cost theirs = turn(race, race.theirs(), expected, nanos);
				if (round >= warmUps) {
					System.out.println(race.work() + "\t" + race.peer() + "\t" + ours.nanos() + "\t" + theirs.nanos()
							+ "\t" + ours.heapBytes() + "\t" + theirs.heapBytes());
				}
			}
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

	private record Cost(double nanos, double heapBytes) {
	}

}
