package dev.requestarena.guard.internal.jdbc;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.guard.internal.core.Checkpoints;
import dev.requestarena.guard.internal.proxy.Interception;
import dev.requestarena.memory.LimitException;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * A connection whose statements have checkpoints, and on which no stopped request
 * commits.
 */
final class CheckedConnection extends Interception<Connection> {

	private volatile boolean brokenOff;

	CheckedConnection(Connection target) {
		super(Connection.class, target);
	}

	@Override
	protected @Nullable Object intercept(Connection standIn, Method method, @Nullable Object[] arguments)
			throws Throwable {
		switch (method.getName()) {
			case "createStatement", "prepareStatement", "prepareCall" -> {
				String sql = (arguments.length > 0 && arguments[0] instanceof String given) ? given : null;
				return (proceed(method, arguments) instanceof Statement statement)
						? new CheckedStatement(statement, this, standIn, sql).standIn() : null;
			}
			case "commit" -> {
				refuseIfStopped();
				return proceed(method, arguments);
			}
			case "setAutoCommit" -> {
				// Turning it on commits, and hand-written code does that in a finally
				// block.
				if (Boolean.TRUE.equals(arguments[0]) && Checkpoints.hasThrown()) {
					rollBack();
				}
			}
			default -> {
			}
		}
		try {
			return proceed(method, arguments);
		}
		catch (SQLException ex) {
			// The server rolled back when it lost the connection, so tidying up is done.
			if (this.brokenOff && method.getReturnType() == void.class) {
				return null;
			}
			throw ex;
		}
	}

	private void refuseIfStopped() throws SQLException {
		try {
			Checkpoints.throwIfStopped(Activity.CALL);
		}
		catch (LimitException stop) {
			rollBack();
			throw stop;
		}
	}

	private void rollBack() throws SQLException {
		try {
			if (!this.target.getAutoCommit()) {
				this.target.rollback();
			}
		}
		catch (SQLException ex) {
			if (!this.brokenOff) {
				throw ex;
			}
		}
	}

	/** Notes that the guard has ended a query, which costs the connection. */
	void brokenOff() {
		this.brokenOff = true;
	}

	/**
	 * Ends a query from another thread. An embedded database heeds only the cancelling.
	 */
	void abort(Statement running) {
		brokenOff();
		try {
			try {
				this.target.abort(Runnable::run);
			}
			finally {
				running.cancel();
			}
		}
		catch (SQLException ex) {
			LogFactory.getLog(CheckedConnection.class).debug("A query was not both aborted and cancelled", ex);
		}
	}

}
