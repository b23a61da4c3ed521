package dev.requestarena.guard.internal.jdbc;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.guard.internal.core.Checkpoints;
import dev.requestarena.guard.internal.proxy.Interception;
import org.jspecify.annotations.Nullable;

/**
 * A statement with a checkpoint before each execution, and throughout that of a query.
 */
final class CheckedStatement extends Interception<Statement> {

	private final CheckedConnection owner;

	private final Connection connection;

	private final @Nullable String prepared;

	private @Nullable CheckedRows rows;

	CheckedStatement(Statement target, CheckedConnection owner, Connection connection, @Nullable String prepared) {
		super(Statement.class, target);
		this.owner = owner;
		this.connection = connection;
		this.prepared = prepared;
	}

	@Override
	protected @Nullable Object intercept(Statement standIn, Method method, @Nullable Object[] arguments)
			throws Throwable {
		return switch (method.getName()) {
			case "executeQuery" -> checked(execute(method, arguments), standIn);
			case "execute" -> execute(method, arguments);
			case "executeUpdate", "executeLargeUpdate", "executeBatch", "executeLargeBatch" -> {
				Checkpoints.pass(Activity.CALL, 1);
				yield proceed(method, arguments);
			}
			case "getResultSet" -> checked(proceed(method, arguments), standIn);
			case "getConnection" -> {
				proceed(method, arguments);
				yield this.connection;
			}
			default -> proceed(method, arguments);
		};
	}

	@SuppressWarnings("ReferenceEquality")
	private @Nullable Object checked(@Nullable Object result, Statement standIn) throws Throwable {
		if (!(result instanceof ResultSet given)) {
			return result;
		}
		if (this.rows == null || this.rows.target != given) {
			this.rows = CheckedRows.of(given, standIn);
		}
		return this.rows;
	}

	private @Nullable Object execute(Method method, @Nullable Object[] arguments) throws Throwable {
		Checkpoints.pass(Activity.CALL, 1);
		String sql = (arguments.length > 0 && arguments[0] instanceof String given) ? given : this.prepared;
		if (sql == null || !SqlText.onlyReads(sql)) {
			return proceed(method, arguments);
		}
		Query query = new Query();
		Runnable outer = Checkpoints.inQuery(query);
		try {
			return proceed(method, arguments);
		}
		catch (SQLException | RuntimeException ex) {
			if (Checkpoints.isStopped()) {
				this.owner.brokenOff();
				Checkpoints.throwIfStopped(Activity.RESULT);
			}
			throw ex;
		}
		finally {
			query.finish();
			Checkpoints.inQuery(outer);
		}
	}

	/** Breaks the query off from another thread, but nothing that follows it. */
	private final class Query implements Runnable {

		private boolean over;

		synchronized void finish() {
			this.over = true;
		}

		@Override
		public synchronized void run() {
			if (!this.over) {
				this.over = true;
				CheckedStatement.this.owner.abort(CheckedStatement.this.target);
			}
		}

	}

}
