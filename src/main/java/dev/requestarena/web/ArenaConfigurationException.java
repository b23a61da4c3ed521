package dev.requestarena.web;

/**
 * The application's settings or wiring cannot work. At start-up it is shown as a failure
 * analysis. Immutable.
 */
public final class ArenaConfigurationException extends IllegalStateException {

	private final String problem;

	private final String remedy;

	/**
	 * Creates the exception.
	 * @param problem what is wrong, as a sentence
	 * @param remedy what to do, as a sentence
	 */
	public ArenaConfigurationException(String problem, String remedy) {
		super(problem + " " + remedy);
		this.problem = problem;
		this.remedy = remedy;
	}

	/** Returns what is wrong. */
	public String problem() {
		return this.problem;
	}

	/** Returns what to do about it. */
	public String remedy() {
		return this.remedy;
	}

}
