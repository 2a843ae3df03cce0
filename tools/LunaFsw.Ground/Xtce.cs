using System.Xml.Linq;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Ground;

/// <summary>The packets and the bare commands as flat XTCE 1.2: one SpaceSystem, no aggregates, and a type for each value.</summary>
internal static class Xtce
{
    private static readonly XNamespace Namespace = "http://www.omg.org/spec/XTCE/20180204";

    private static readonly Item[] PrimaryHeader =
    [
        new("ccsds_version", 3, "Always 0"), new("ccsds_type", 1, "1 for a command"),
        new("ccsds_secondary_header", 1, "1 if there is one"), new("ccsds_apid", 11, "Which packet"),
        new("ccsds_sequence_flags", 2, "3: unsegmented"), new("ccsds_sequence_count", 14, "Counts the packets of the APID"),
        new("ccsds_length", 16, "The bytes after this header, less one"),
    ];

    private static readonly Item[] TelemetryHeader = [.. PrimaryHeader, ItemOf("", Channels.Estimate.Fields[0])];
    private static readonly Item[] CommandHeader = [.. PrimaryHeader, new("kind", 8, "Which command")];

    private enum Shape
    {
        Integer,
        Float,
        Enumerated,
        Binary,
        String,
    }

    public static XDocument Describe() => new(Named("SpaceSystem", "LunaFsw", Telemetry(), Commands()));

    private static XElement Telemetry()
    {
        Item[] items = [.. TelemetryHeader, .. Packets.All.SelectMany(ItemsOf)];
        return Node(
            "TelemetryMetaData",
            Node("ParameterTypeSet", items.Select(item => TypeOf(item, "Parameter", ""))),
            Node("ParameterSet", items.Select(item =>
                Named("Parameter", item.Name, Set("parameterTypeRef", item.Name + "_type"), About(item.Description)))),
            Node(
                "ContainerSet",
                Named("SequenceContainer", "telemetry", Set("abstract", true), Entries("Parameter", TelemetryHeader)),
                Packets.All.Select(packet => Named(
                    "SequenceContainer", packet.Channel.Name, Entries("Parameter", ItemsOf(packet)),
                    Node("BaseContainer", Set("containerRef", "telemetry"), Node("RestrictionCriteria", Node(
                        "ComparisonList", Node("Comparison", Set("parameterRef", "ccsds_apid"), Set("value", (int)packet.Apid)))))))));
    }

    private static XElement Commands() => Node(
        "CommandMetaData",
        Node(
            "ArgumentTypeSet",
            CommandHeader.Select(item => TypeOf(item, "Argument", "command_")),
            CommandLayout.All.SelectMany(ItemsOf).DistinctBy(item => item.Name).Select(item => TypeOf(item, "Argument", "command_"))),
        Node(
            "MetaCommandSet",
            Named(
                "MetaCommand", "command", Set("abstract", true), Arguments(CommandHeader),
                Named("CommandContainer", "command_packet", Entries("Argument", CommandHeader))),
            CommandLayout.All.Select(Command)));

    private static XElement Command(CommandLayout command)
    {
        var name = command.Name.Replace('-', '_');
        int[] header = [0, 1, 0, (int)Apid.Command, 3, 0, command.BodyBytes - 1, (int)command.Kind];
        return Named(
            "MetaCommand", name, About(command.Description),
            Node("BaseMetaCommand", Set("metaCommandRef", "command"), Node("ArgumentAssignmentList", CommandHeader.Zip(
                header, (item, value) => Node("ArgumentAssignment", Set("argumentName", item.Name), Set("argumentValue", value))))),
            command.Arguments.Length > 0 ? Arguments(ItemsOf(command)) : null,
            Named(
                "CommandContainer", name + "_packet", Entries("Argument", ItemsOf(command)),
                Node("BaseContainer", Set("containerRef", "command_packet"))));
    }

    private static IEnumerable<Item> ItemsOf(CommandLayout command) => command.Arguments.Select(argument =>
        new Item(argument.Name, 8 * argument.Bytes, argument.Description, argument.Get is null ? Shape.String : Shape.Integer));

    private static IEnumerable<Item> ItemsOf(PacketLayout packet)
    {
        var prefix = packet.Channel.Name + "_";
        Item[] data = packet.DataBytes > 0 ? [new(prefix + "data", 8 * packet.DataBytes, "Padded with zeros", Shape.Binary)] : [];
        return
        [
            .. packet.Fields.Skip(1).Where(field => field.Type != FieldType.Text).Select(field => ItemOf(prefix, field)),
            .. data,
            new(prefix + "crc16", 16, "CRC-16/CCITT-FALSE of all before it"),
        ];
    }

    private static Item ItemOf(string prefix, Field field) => new(
        prefix + field.Name, 8 * PacketLayout.BytesOf(field), field.Description,
        field.Type switch { FieldType.Double => Shape.Float, FieldType.Enum => Shape.Enumerated, _ => Shape.Integer }, field);

    private static XElement TypeOf(Item item, string role, string prefix)
    {
        var isSigned = item.Field?.Type is FieldType.Int32 or FieldType.Int64;
        var size = Set("sizeInBits", item.Bits);
        var integer = Node("IntegerDataEncoding", size, Set("encoding", isSigned ? "twosComplement" : "unsigned"));
        var fixedSize = Node("FixedValue", item.Bits);
        object[] content = item.Shape switch
        {
            Shape.Float => [size, Node("FloatDataEncoding", size, Set("encoding", "IEEE754_1985"))],
            Shape.Enumerated =>
            [
                integer,
                Node("EnumerationList", item.Field!.Choices!.All.Select(choice =>
                    Node("Enumeration", Set("value", choice.Key), Set("label", choice.Value)))),
            ],
            Shape.Binary => [Node("BinaryDataEncoding", Node("SizeInBits", fixedSize))],
            Shape.String => [Node("StringDataEncoding", Set("encoding", "UTF-8"), Node("SizeInBits", Node("Fixed", fixedSize)))],
            _ => [Set("signed", isSigned), Set("sizeInBits", Math.Max(item.Bits, 32)), integer],
        };
        var unit = item.Field?.Unit is { Length: > 0 } text ? Node("Unit", text) : null;
        return Named($"{item.Shape}{role}Type", $"{prefix}{item.Name}_type", Node("UnitSet", unit), content);
    }

    private static XElement Arguments(IEnumerable<Item> items) => Node("ArgumentList", items.Select(item =>
        Named("Argument", item.Name, Set("argumentTypeRef", $"command_{item.Name}_type"), About(item.Description))));

    private static XElement Entries(string role, IEnumerable<Item> items) =>
        Node("EntryList", items.Select(item => Node(role + "RefEntry", Set(role.ToLowerInvariant() + "Ref", item.Name))));

    private static XElement Named(string element, string name, params object?[] content) => Node(element, Set("name", name), content);

    private static XElement Node(string element, params object?[] content) => new(Namespace + element, content);

    private static XAttribute About(string description) => Set("shortDescription", description);

    private static XAttribute Set(string name, object value) => new(name, value);

    private sealed record Item(string Name, int Bits, string Description, Shape Shape = Shape.Integer, Field? Field = null);
}
