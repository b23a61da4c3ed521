package dev.requestarena.json.internal.scan;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.cfg.DatatypeFeature;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.deser.jdk.CollectionDeserializer;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.internal.derive.SlotImage;

/**
 * Opens lanes for the elements of one type of container. It plans once for each set of a
 * reader's settings, and logs at debug level why a plan leaves the type to Jackson. Any
 * thread may use it.
 */
public final class ElementLanes {

	private static final Logger LOG = System.getLogger("dev.requestarena.json");

	private static final DatatypeFeature[][] DATATYPE_FEATURES = { EnumFeature.values(), DateTimeFeature.values() };

	/** An application has few. Any more go without a lane. */
	private static final int MOST_PLANS = 32;

	private static final Plan NO_LANE = new Plan(null, null, null);

	private final JavaType container;

	private final CollectionDeserializer jacksons;

	private final Map<Settings, Plan> plans = new ConcurrentHashMap<>();

	/** Takes Jackson's deserializer for a list of the same elements. */
	public ElementLanes(JavaType container, CollectionDeserializer jacksons) {
		this.container = container;
		this.jacksons = jacksons;
	}

	/**
	 * Returns what takes the lane's turn, or null if there is no lane.
	 * @param slots the elements' type, if the container takes a {@link SlotImage} of one
	 */
	public @Nullable Runnable open(JsonParser parser, DeserializationContext context, @Nullable ElementType<?> slots,
			Consumer<Object> container) {
		Settings settings = Settings.of(parser, context, slots != null);
		Plan plan = this.plans.get(settings);
		if (plan == null) {
			plan = (this.plans.size() < MOST_PLANS) ? plan(settings, context, slots) : NO_LANE;
		}
		if (plan.values() == null) {
			return null;
		}
		Lane lane = new Lane(parser);
		Lane.Children children = (slots != null && plan.slots() != null)
				? new Images(plan.slots(), new SlotImage(slots), container)
				: new Values(plan.values(), plan.ifNull(), container);
		return () -> lane.run(children);
	}

	private Plan plan(Settings settings, DeserializationContext context, @Nullable ElementType<?> type) {
		Plan plan = NO_LANE;
		try {
			if (settings.obstacle() != null) {
				throw new NotPlainException(settings.obstacle());
			}
			Inspection.requireUnset(this.jacksons, Readers.POLYMORPHIC, "_valueTypeDeserializer");
			Readers readers = new Readers(context);
			ValueReader values = readers.of(Readers.contentOf(this.jacksons));
			SlotReader slots = (type != null) ? SlotReader.of(values, type) : null;
			plan = new Plan(values, readers.contentOfNull(this.jacksons),
					(slots != null && slots.isDirect()) ? slots : null);
		}
		catch (NotPlainException ex) {
			LOG.log(Level.DEBUG, () -> this.container.toCanonical() + " is read by Jackson, not in the fast lane: "
					+ ex.getMessage());
		}
		this.plans.put(settings, plan);
		return plan;
	}

	private static boolean added(Consumer<Object> container, Object element) {
		try {
			container.accept(element);
			return true;
		}
		catch (RuntimeException ex) {
			UserCode.leaveToJackson(ex);
			return false;
		}
	}

	private record Plan(@Nullable ValueReader values, @Nullable Object ifNull, @Nullable SlotReader slots) {
	}

	/** What one read may change, since the deserializers belong to the whole mapper. */
	private record Settings(@Nullable String obstacle, int features, long datatypeFeatures, String zone,
			boolean images) {

		static Settings of(JsonParser parser, DeserializationContext context, boolean images) {
			long bits = 0;
			for (DatatypeFeature[] kind : DATATYPE_FEATURES) {
				for (DatatypeFeature feature : kind) {
					bits = (bits << 1) | (context.isEnabled(feature) ? 1 : 0);
				}
			}
			String obstacle = (context.getActiveView() != null) ? "a view is active"
					: (context.getConfig().getProblemHandlers() != null) ? "the mapper has a problem handler"
							: Lane.obstacleIn(parser);
			return new Settings(obstacle, context.getDeserializationFeatures(), bits, context.getTimeZone().getID(),
					images);
		}

	}

	private static final class Values implements Lane.Children {

		private final ValueReader reader;

		private final @Nullable Object ifNull;

		private final Consumer<Object> container;

		private @Nullable Object value;

		Values(ValueReader reader, @Nullable Object ifNull, Consumer<Object> container) {
			this.reader = reader;
			this.ifNull = ifNull;
			this.container = container;
		}

		@Override
		public int read(JsonScanner in, int position) {
			this.value = ValueReader.read(this.reader, this.ifNull, in, position);
			return in.after;
		}

		@Override
		public boolean keep() {
			return this.value != null && added(this.container, this.value);
		}

	}

	private record Images(SlotReader reader, SlotImage image, Consumer<Object> container) implements Lane.Children {

		@Override
		public int read(JsonScanner in, int position) {
			this.image.clear();
			return this.reader.read(in, position, this.image, 0);
		}

		@Override
		public boolean keep() {
			return added(this.container, this.image);
		}

	}

}
