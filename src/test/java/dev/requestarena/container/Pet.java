package dev.requestarena.container;

import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Random;

/** A bean whose {@code equals} sees only its id, as an entity's does. */
@SuppressWarnings("JavaUtilDate")
class Pet {

	int id;

	String name;

	final List<String> tags = new ArrayList<>();

	final int[] scores = new int[2];

	Date born = new Date(0);

	Pet friend;

	Pet() {
	}

	Pet(int id) {
		this.id = id;
	}

	/** Makes the change that a seed stands for. */
	void change(long seed) {
		Random random = new Random(seed);
		String text = "n".repeat(random.nextInt(30)) + random.nextInt(100);
		switch (random.nextInt(8)) {
			case 0 -> this.name = text;
			case 1 -> this.name = null;
			case 2 -> this.tags.add(text);
			case 3 -> this.tags.clear();
			case 4 -> this.scores[1]++;
			case 5 -> this.born.setTime(random.nextInt());
			case 6 -> this.friend = random.nextBoolean() ? new Pet(-1) : null;
			default -> {
				if (this.friend != null) {
					this.friend.change(random.nextLong());
				}
			}
		}
	}

	@Override
	public boolean equals(Object other) {
		return other instanceof Pet that && this.id == that.id;
	}

	@Override
	public int hashCode() {
		return this.id;
	}

	@Override
	public String toString() {
		return "%d %s %s %d %d (%s)".formatted(this.id, this.name, this.tags, this.scores[1], this.born.getTime(),
				this.friend);
	}

}
