using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace LunaFsw.SystemTests.Support;

/// <summary>Reads telemetry and builds commands from an XTCE document alone. Bits are handled as text, which is slow and plain.</summary>
internal sealed class XtceReading(XDocument xtce)
{
    private readonly XNamespace x = xtce.Root!.Name.Namespace;

    public Dictionary<string, object> Decode(byte[] packet)
    {
        var bits = string.Concat(packet.Select(part => $"{part:b8}"));
        var values = new Dictionary<string, object>();
        var containers = xtce.Descendants(x + "SequenceContainer").ToList();
        Read(containers.Single(container => container.Element(x + "BaseContainer") is null));
        Read(containers.Single(container => container.Descendants(x + "Comparison").Any(test =>
            $"{values[Of(test, "parameterRef")]}" == Of(test, "value"))));
        Assert.Empty(bits);
        return values;

        void Read(XElement container)
        {
            foreach (var name in container.Descendants(x + "ParameterRefEntry").Select(entry => Of(entry, "parameterRef")))
            {
                var type = Find("ParameterTypeSet", Of(Find("ParameterSet", name), "parameterTypeRef"));
                values.Add(name, ValueOf(type, bits[..SizeOf(type)]));
                bits = bits[SizeOf(type)..];
            }
        }
    }

    public byte[] Encode(string name, Dictionary<string, string> arguments)
    {
        var command = Find("MetaCommandSet", name);
        var values = command.Descendants(x + "ArgumentAssignment")
            .Select(given => KeyValuePair.Create(Of(given, "argumentName"), Of(given, "argumentValue"))).Concat(arguments).ToDictionary();
        XElement[] parts = [Find("MetaCommandSet", Of(command.Element(x + "BaseMetaCommand")!, "metaCommandRef")), command];
        return BytesOf(string.Concat(
            from entry in parts.Descendants(x + "ArgumentRefEntry")
            let argument = parts.Descendants(x + "Argument").Single(known => Of(known, "name") == Of(entry, "argumentRef"))
            let type = Find("ArgumentTypeSet", Of(argument, "argumentTypeRef"))
            let value = values[Of(argument, "name")]
            select type.Name == x + "StringArgumentType"
                ? string.Concat(Encoding.UTF8.GetBytes(value).Select(part => $"{part:b8}")).PadRight(SizeOf(type), '0')
                : $"{long.Parse(value, CultureInfo.InvariantCulture):b}".PadLeft(SizeOf(type), '0')));
    }

    private static string Of(XElement element, string attribute) => element.Attribute(attribute)!.Value;

    private static byte[] BytesOf(string bits) => [.. bits.Chunk(8).Select(part => Convert.ToByte(new string(part), 2))];

    private static XElement EncodingOf(XElement type) =>
        type.Elements().Single(part => part.Name.LocalName.EndsWith("DataEncoding", StringComparison.Ordinal));

    private XElement Find(string set, string name) => xtce.Descendants(x + set).Elements().Single(item => Of(item, "name") == name);

    private int SizeOf(XElement type) => (int?)EncodingOf(type).Attribute("sizeInBits") ?? (int)type.Descendants(x + "FixedValue").Single();

    private object ValueOf(XElement type, string bits)
    {
        if (type.Name == x + "BinaryParameterType")
        {
            return BytesOf(bits);
        }

        var raw = Convert.ToInt64(bits.PadLeft(64, Of(EncodingOf(type), "encoding") == "twosComplement" ? bits[0] : '0'), 2);
        return type.Name.LocalName switch
        {
            "FloatParameterType" => BitConverter.Int64BitsToDouble(raw),
            "EnumeratedParameterType" => Of(type.Descendants(x + "Enumeration").Single(one => Of(one, "value") == $"{raw}"), "label"),
            _ => raw,
        };
    }
}
