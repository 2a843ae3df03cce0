using LunaFsw.Missions.Text;

namespace LunaFsw.Missions;

/// <summary>A file or a setting cannot be used. The message is one printable line: where, what is wrong and what would be right.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(Printable.Escape(message))
    {
    }

    internal InputException(InputPlace place, string problem)
        : this($"{place}: {problem}")
    {
    }
}

/// <summary>Where in a file something stands, written as editors and compilers write it.</summary>
/// <param name="Line">Counted from 1; 0 for the file as a whole.</param>
internal readonly record struct InputPlace(string File, int Line = 0, string Key = "")
{
    public override string ToString() => File + (Line > 0 ? $":{Line}" : "") + (Key.Length > 0 ? $": {Key}" : "");
}
