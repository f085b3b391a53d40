"""Questions with a limit on reversing, and warnings of moves that no train can make."""
