package org.kansen.spark.internal;

import com.esotericsoftware.kryo.kryo5.Kryo;
import com.esotericsoftware.kryo.kryo5.Serializer;
import com.esotericsoftware.kryo.kryo5.io.Input;
import com.esotericsoftware.kryo.kryo5.io.Output;
import com.esotericsoftware.kryo.kryo5.objenesis.strategy.StdInstantiatorStrategy;
import com.esotericsoftware.kryo.kryo5.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.kryo5.serializers.MapSerializer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.kansen.data.DataFile;
import org.kansen.data.internal.TextFile;
import org.kansen.model.internal.expr.Expr;

/**
 * Turns recipes and results into bytes, and back. The bytes are never stored, and both ends run one
 * jar, so they have no format to keep. Spark's own serializers would need every public record to be
 * {@code Serializable} for ever, or cannot read records.
 */
final class Wire {
  private Wire() {}

  static byte[] write(Object value) {
    Output output = new Output(1 << 12, -1);
    kryo().writeClassAndObject(output, value);
    return output.toBytes();
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The writer knows the type.
  static <T> T read(byte[] bytes) {
    return (T) kryo().readClassAndObject(new Input(bytes));
  }

  private static Kryo kryo() {
    Kryo kryo = new Kryo();
    kryo.setClassLoader(Wire.class.getClassLoader());
    kryo.setRegistrationRequired(false);
    kryo.setReferences(true);
    kryo.setInstantiatorStrategy(new StdInstantiatorStrategy());
    // Every collection arrives in the order in which it left, so that sums are rounded alike.
    kryo.addDefaultSerializer(List.class, into(ArrayList::new));
    kryo.addDefaultSerializer(Set.class, into(LinkedHashSet::new));
    kryo.addDefaultSerializer(Map.class, new InOrder());
    kryo.addDefaultSerializer(Expr.Apply.class, new Expressions());
    kryo.addDefaultSerializer(DataFile.class, new Contents());
    kryo.addDefaultSerializer(Path.class, new Name());
    return kryo;
  }

  private static Serializer<Collection<Object>> into(Supplier<Collection<Object>> empty) {
    return new CollectionSerializer<>() {
      @Override
      protected Collection<Object> create(
          Kryo kryo, Input input, Class<? extends Collection<Object>> type, int size) {
        return empty.get();
      }
    };
  }

  private static final class InOrder extends MapSerializer<Map<Object, Object>> {
    @Override
    protected Map<Object, Object> create(
        Kryo kryo, Input input, Class<? extends Map<Object, Object>> type, int size) {
      return new LinkedHashMap<>();
    }
  }

  /** Executors need not see the user's disk, so a file travels whole. */
  private static final class Contents extends Serializer<DataFile> {
    @Override
    public void write(Kryo kryo, Output output, DataFile file) {
      try (InputStream stream = file.open()) {
        output.writeString(file.name());
        kryo.writeObject(output, stream.readAllBytes());
      } catch (IOException e) {
        throw TextFile.unreadable(file.name(), e);
      }
    }

    @Override
    public DataFile read(Kryo kryo, Input input, Class<? extends DataFile> type) {
      return DataFile.of(input.readString(), kryo.readObject(input, byte[].class));
    }
  }

  /** Options may name a checkpoint, which no executor opens, and whose script it may lack. */
  private static final class Name extends Serializer<Path> {
    @Override
    public void write(Kryo kryo, Output output, Path path) {}

    @Override
    public Path read(Kryo kryo, Input input, Class<? extends Path> type) {
      return Path.of("");
    }
  }
}
