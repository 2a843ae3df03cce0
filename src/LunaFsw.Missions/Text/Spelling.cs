namespace LunaFsw.Missions.Text;

internal static class Spelling
{
    /// <summary>The candidate that was most likely meant, or null if none is close.</summary>
    public static string? Nearest(string typed, IEnumerable<string> candidates)
    {
        var word = Printable.Excerpt(typed).ToLowerInvariant();
        return candidates
            .Select(candidate => (Text: candidate, Edits: Edits(word, candidate)))
            .Where(candidate => candidate.Edits <= (candidate.Text.Length + 2) / 3 || Stem(candidate.Text) == Stem(word)
                || Stem(candidate.Text) == word)
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Text)
            .FirstOrDefault();
    }

    /// <summary>A key without its unit, which is the part most often left out or changed.</summary>
    private static string Stem(string key) => key.LastIndexOf('_') is > 0 and var end ? key[..end] : key;

    /// <summary>The edit distance, with a swap of neighbours counted as one edit.</summary>
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var replaced = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(replaced, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
