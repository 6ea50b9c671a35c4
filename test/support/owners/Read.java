import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.StringJoiner;

class Read {
  static String json(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (char unit : text.toCharArray()) json.append(String.format("\\u%04x", (int) unit));
    return json + "\"";
  }

  static String read(String text) throws Exception {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(text));
    } catch (IllegalArgumentException malformed) {
      return "null";
    }
    StringJoiner pairs = new StringJoiner(",", "[", "]");
    properties.forEach((key, value) -> pairs.add("[" + json((String) key) + "," + json((String) value) + "]"));
    return pairs.toString();
  }

  public static void main(String[] files) throws Exception {
    StringJoiner results = new StringJoiner(",", "[", "]");
    for (String file : files) results.add(read(Files.readString(Path.of(file))));
    System.out.print(results);
  }
}
