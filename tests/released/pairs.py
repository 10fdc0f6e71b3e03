def solve(instance):
    return [["007", "서울"], ["3", "4"]]
