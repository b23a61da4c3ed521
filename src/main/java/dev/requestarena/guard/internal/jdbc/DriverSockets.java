package dev.requestarena.guard.internal.jdbc;

import java.lang.reflect.Field;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Properties;

import javax.sql.DataSource;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import com.zaxxer.hikari.util.DriverDataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.AbstractDriverBasedDataSource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Has a driver that buffers whole results make its sockets with a checkpoint. */
final class DriverSockets {

	private static final String FACTORY = "socketFactory";

	private static final String OURS = CheckedSocketFactory.class.getName();

	private static final boolean HAS_HIKARI = isPresent("com.zaxxer.hikari.HikariDataSource");

	private static final boolean HAS_SPRING_JDBC = isPresent("org.springframework.jdbc.datasource.AbstractDataSource");

	private DriverSockets() {
	}

	private static boolean isPresent(String type) {
		return ClassUtils.isPresent(type, DriverSockets.class.getClassLoader());
	}

	/** Returns whether it knew how. */
	static boolean install(DataSource source) {
		return (HAS_HIKARI && Hikari.install(source)) || (HAS_SPRING_JDBC && Unpooled.install(source));
	}

	/** A factory in the URL wins over any property. */
	private static boolean install(@Nullable String url, Properties properties) {
		if (url == null || url.contains(FACTORY + "=") || !driverSeesUs(url)) {
			return false;
		}
		String own = properties.getProperty(FACTORY);
		if (OURS.equals(own)) {
			return true;
		}
		boolean postgres = url.startsWith("jdbc:postgresql:");
		// MariaDB's driver hands a factory no properties, and prefers it to a local
		// socket.
		boolean mariadb = url.startsWith("jdbc:mariadb:") && own == null && !url.contains("localSocket=")
				&& !url.contains("pipe=") && !properties.containsKey("localSocket") && !properties.containsKey("pipe");
		if (!postgres && !mariadb) {
			return false;
		}
		if (own != null) {
			properties.setProperty(CheckedSocketFactory.OWN_FACTORY, own);
		}
		properties.setProperty(FACTORY, OURS);
		return true;
	}

	/** One that lies in a server's own library folder does not. */
	private static boolean driverSeesUs(String url) {
		try {
			return ClassUtils.isVisible(CheckedSocketFactory.class,
					DriverManager.getDriver(url).getClass().getClassLoader());
		}
		catch (SQLException ex) {
			return false;
		}
	}

	private static final class Hikari {

		static boolean install(DataSource source) {
			if (!(source instanceof HikariDataSource pool) || pool.getDataSourceClassName() != null
					|| pool.getDataSource() != null) {
				return false;
			}
			HikariPoolMXBean started = pool.getHikariPoolMXBean();
			Properties properties = (started != null) ? propertiesInUse(pool) : pool.getDataSourceProperties();
			boolean installed = properties != null && DriverSockets.install(pool.getJdbcUrl(), properties);
			if (installed && started != null) {
				started.softEvictConnections();
			}
			return installed;
		}

		/** A pool that was made from a HikariConfig has started, with a private copy. */
		private static @Nullable Properties propertiesInUse(HikariDataSource pool) {
			Field field = ReflectionUtils.findField(DriverDataSource.class, "driverProperties", Properties.class);
			try {
				return (field != null && field.trySetAccessible())
						? (Properties) field.get(pool.unwrap(DriverDataSource.class)) : null;
			}
			catch (SQLException | IllegalAccessException ex) {
				return null;
			}
		}

	}

	private static final class Unpooled {

		static boolean install(DataSource source) {
			if (!(source instanceof AbstractDriverBasedDataSource plain)) {
				return false;
			}
			Properties properties = new Properties();
			properties.putAll(Objects.requireNonNullElse(plain.getConnectionProperties(), properties));
			boolean installed = DriverSockets.install(plain.getUrl(), properties);
			if (installed) {
				plain.setConnectionProperties(properties);
			}
			return installed;
		}

	}

}
