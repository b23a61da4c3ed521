package dev.requestarena.deploy;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Optional;

import dev.requestarena.container.PmrVector;
import dev.requestarena.deploy.programs.Job;
import dev.requestarena.deploy.programs.Run;

/** One build of the library, in a class loader of its own with the container programs. */
final class ReleasedBuild implements AutoCloseable {

	/** A job that does not fit in this is taken not to work at all. */
	static final long CEILING = 256 << 20;

	/** The search for a need stops when it is this close, as a share of the need. */
	private static final int PRECISION = 128;

	final String name;

	private final URLClassLoader loader;

	private ReleasedBuild(String name, URL library) {
		this.name = name;
		this.loader = new URLClassLoader(name, new URL[] { library, locationOf(Run.class) },
				ClassLoader.getPlatformClassLoader());
	}

	static ReleasedBuild of(Path jar) throws IOException {
		return new ReleasedBuild(jar.getFileName().toString().replace(".jar", ""), jar.toUri().toURL());
	}

	static ReleasedBuild today() {
		return new ReleasedBuild("today", locationOf(PmrVector.class));
	}

	private static URL locationOf(Class<?> type) {
		return type.getProtectionDomain().getCodeSource().getLocation();
	}

	/** Runs a job, and returns nothing if the limit refused it. */
	Optional<Outcome> run(Job job, long limit) {
		try {
			long[] figures = (long[]) this.loader.loadClass(Run.class.getName())
				.getMethod("perform", String.class, String.class, int.class, long.class)
				.invoke(null, job.program(), job.memory().name(), job.size(), limit);
			return (figures.length == 0) ? Optional.empty()
					: Optional.of(new Outcome(figures[0], figures[1], figures[2]));
		}
		catch (InvocationTargetException ex) {
			throw new IllegalStateException(
					this.name + " throws " + ex.getCause() + " under a limit of " + limit + " bytes", ex.getCause());
		}
		catch (ReflectiveOperationException ex) {
			throw new LinkageError(this.name + " cannot load the programs", ex);
		}
	}

	/**
	 * Finds a limit that the job has succeeded under, close to the least. That may be far
	 * below its peak, since a resource cuts its last chunk to what a limit leaves.
	 */
	long need(Job job, Outcome unhindered) {
		long enough = unhindered.peak();
		long tooLittle = unhindered.floor();
		long limit = (tooLittle > 0) ? tooLittle + tooLittle / PRECISION : enough - enough / PRECISION - 1;
		while (enough - tooLittle > enough / PRECISION + 1) {
			if (run(job, limit).isPresent()) {
				enough = limit;
			}
			else {
				tooLittle = limit;
			}
			limit = (tooLittle + enough) / 2;
		}
		return enough;
	}

	@Override
	public void close() throws IOException {
		this.loader.close();
	}

	/**
	 * What a job did.
	 *
	 * @param digest of everything that it read
	 * @param peak the most that was charged to the limit
	 * @param floor the bytes that it asked an arena for, or zero over other memory
	 */
	record Outcome(long digest, long peak, long floor) {
	}

}
