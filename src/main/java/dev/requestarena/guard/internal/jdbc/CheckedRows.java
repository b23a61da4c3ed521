package dev.requestarena.guard.internal.jdbc;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.guard.internal.core.Checkpoints;
import dev.requestarena.guard.internal.proxy.Forwarders;

/** A result with a checkpoint before each row. */
abstract class CheckedRows implements ResultSet {

	private static final MethodHandle NEW = Forwarders.complete(MethodHandles.lookup());

	final ResultSet target;

	private final Statement statement;

	CheckedRows(ResultSet target, Statement statement) {
		this.target = target;
		this.statement = statement;
	}

	static CheckedRows of(ResultSet target, Statement statement) throws Throwable {
		return (CheckedRows) NEW.invokeExact(target, statement);
	}

	@Override
	public boolean next() throws SQLException {
		Checkpoints.pass(Activity.ROWS, 1);
		return this.target.next();
	}

	@Override
	public Statement getStatement() throws SQLException {
		// It fails if the result is closed.
		this.target.getStatement();
		return this.statement;
	}

	@Override
	public String toString() {
		return this.target.toString();
	}

}
