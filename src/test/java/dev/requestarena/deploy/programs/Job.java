package dev.requestarena.deploy.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeSet;

/** A program, at one size and over one kind of memory. */
public record Job(String program, Memory memory, int size) {

	/** Jobs up to this size are all in the sample. */
	private static final int ALWAYS = 500;

	/** The middle one fills three quarters of a hash table of 32,768 slots. */
	private static final List<Integer> LARGE = List.of(10_000, 24_576, 100_000);

	/** Returns every program over each of its kinds of memory, at each of its sizes. */
	public static List<Job> all() {
		List<Job> jobs = new ArrayList<>();
		for (Program program : Program.ALL.values()) {
			Random random = new Random(program.name().hashCode());
			for (int size : new TreeSet<>(
					List.of(10, 100, 1_000, random.nextInt(11, 100), random.nextInt(101, 3_000)))) {
				addOverEachMemory(program, size, jobs);
			}
			LARGE.forEach((size) -> addOverEachMemory(program, size, jobs));
		}
		return jobs;
	}

	private static void addOverEachMemory(Program program, int size, List<Job> jobs) {
		program.memories().forEach((memory) -> jobs.add(new Job(program.name(), memory, size)));
	}

	/**
	 * Returns the jobs that every build has time for: the small ones, the special
	 * programs, and a seeded choice of the rest, in which each size takes about as long
	 * as any other.
	 */
	public static List<Job> sample() {
		return all().stream().filter(Job::isInSample).toList();
	}

	private boolean isInSample() {
		return Program.named(this.program).special()
				|| new SplittableRandom(toString().hashCode()).nextInt(this.size) < ALWAYS;
	}

	@Override
	public String toString() {
		return this.program + "/" + this.memory + "/" + this.size;
	}

	/** What lies between the containers and the limit. */
	public enum Memory {

		ARENA, SHARED_ARENA, POOL, DIRECT

	}

}
