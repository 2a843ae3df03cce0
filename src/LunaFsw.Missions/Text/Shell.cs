namespace LunaFsw.Missions.Text;

/// <summary>Words for a POSIX shell, which it takes as text whatever they hold.</summary>
internal static class Shell
{
    public static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '.' or '-' or '_')
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));
}
